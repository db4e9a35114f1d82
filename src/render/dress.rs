//! Giving a part the maps and the mesh that its settings call for.

use super::Renderer;
use crate::content::edits::{self, Displacement, Edit};
use crate::content::material::Map;
use crate::content::material::recipe::Recipe;
use crate::content::scene::{Part, Role};
use crate::figure::Pane;
use crate::figure::camera::Camera;
use crate::figure::label::FEATURED;
use crate::figure::schema::*;
use anyhow::Result;
use glam::{Affine2, Mat3, Mat4, Vec2, Vec3};

/// The settings that one part is drawn with. `fitted` are the pane's, fitted to its mesh if it has one.
pub fn settings_for(part: &Part, pane: &Pane, fitted: &Settings) -> Settings {
    let (mut settings, plain) = (fitted.clone(), Settings::default());
    for (key, value) in part.suggestions.iter().filter(|(key, _)| !pane.has_chosen(*key)) {
        settings.put(*key, value);
    }
    if part.role == Role::Guide {
        return Settings { shading: Shading::Unlit, ..plain };
    }
    let is_subjects = |key: &Key| {
        matches!(key.declaration().group, Group::Pattern | Group::Storage | Group::Reflection | Group::Alpha)
            || matches!(key, Key::Projector | Key::Unfold | Key::Wireframe | Key::CropMin | Key::CropMax)
    };
    for key in Key::ALL.iter().filter(|key| part.role != Role::Subject && is_subjects(key)) {
        settings.put(*key, &plain.get(*key));
    }
    if settings.relief == Relief::Displacement && (part.role != Role::Subject || settings.scene.is_exact()) {
        settings.relief = Relief::Occlusion;
    }
    // What the label says has no effect must have none.
    let keys = FEATURED.iter().chain(&[
        Key::Filter,
        Key::View,
        Key::Light,
        Key::PatternAs,
        Key::SelfShadow,
        Key::Wireframe,
        Key::Reflection,
    ]);
    let idle: Vec<_> = keys.filter(|key| !settings.has_effect(**key)).collect();
    for key in idle {
        settings.put(*key, &if *key == Key::SelfShadow { Switch::Off.into() } else { plain.get(*key) });
    }
    settings
}

/// What `shaders/corresponder/transform.glsl` does to the mesh's uv.
pub fn pane_from_mesh(part: &Part, settings: &Settings, time: f64) -> Affine2 {
    let offset = Vec2::from(settings.uv_offset) + Vec2::from(settings.uv_velocity) * time as f32;
    Affine2::from_mat2_translation(settings.uv_matrix(), offset) * Affine2::from_scale(part.tiling)
}

impl Renderer {
    pub(super) fn dress_maps(
        &mut self,
        part: &mut Part,
        settings: &mut Settings,
        pane: &Pane,
        time: f64,
    ) -> Result<()> {
        let material = &mut part.material;
        let brought =
            material.map(Slot::Color).filter(|_| settings.scene == Scene::Mesh).map(|map| map.recipe.clone());
        let mut recolor = |color: Recipe, heights: Option<Recipe>| {
            material.replace(Slot::Color, Some(color));
            [(Slot::Height, heights), (Slot::Normal, None), (Slot::Roughness, None)]
                .into_iter()
                .for_each(|(slot, recipe)| material.replace(slot, recipe));
            *material = material.clone().completed();
        };
        if settings.pattern != Pattern::None && settings.bake > 0 {
            recolor(self.baked_pattern(pane, settings.bake as u32)?, None);
            (settings.pattern, settings.pattern_as) = (Pattern::None, PatternAs::Color);
        } else if settings.synthesis.is_grown() {
            let [colors, heights] = self.grown(settings.synthesis, f64::from(settings.age) + time)?;
            recolor(colors, Some(heights));
        } else if settings.synthesis != Synthesis::None {
            let example = Recipe::of(&settings.texture, Slot::Color, 0)
                .or(brought)
                .unwrap_or(Recipe::Bundled("berries", Slot::Color));
            let guide = Recipe::of(&settings.guide, Slot::Color, 0)
                .filter(|_| settings.has_effect(Key::Guide))
                .map(Box::new);
            recolor(
                Recipe::Quilt {
                    example: example.into(),
                    guide,
                    patch: settings.patch_size as usize,
                    matches: settings.synthesis == Synthesis::Quilt,
                },
                None,
            );
        } else if settings.storage == Storage::Atlas {
            recolor(Recipe::Atlas(settings.gutter as u32), Some(Recipe::WHITE));
        }
        if settings.relief == Relief::BumpOffset {
            let offsets = material.map(Slot::Height).map(|heights| Map {
                recipe: Recipe::SlopesOf(heights.recipe.clone().into()),
                ..heights.clone()
            });
            material.set(Slot::Normal, offsets);
        }
        Ok(())
    }

    pub(super) fn dress_mesh(
        &mut self,
        part: &mut Part,
        settings: &mut Settings,
        camera: &Camera,
        time: f64,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        if settings.scene.is_exact() || part.role == Role::Guide {
            return Ok(());
        }
        let (own_unit, is_displaced) = (part.unit_from_object, settings.relief == Relief::Displacement);
        if settings.projector_space == Space::View && settings.has_effect(Key::ProjectorSpace) {
            let ((right, up), size) = (camera.right_and_up(), part.world_from_unit().x_axis.length());
            let view_from_world = Mat3::from_cols(right, up, -camera.forward()).transpose() / size;
            part.unit_from_object = Mat4::from_mat3(view_from_world)
                * Mat4::from_translation(-part.centre())
                * part.world_from_object;
        }
        let needs_vertex_uv = is_displaced
            || settings.unfold > 0.0
            || matches!(settings.view, View::UvLayout | View::UvDistortion);
        match settings.projector {
            Projector::Mesh => {}
            Projector::Unwrap => part.mesh.edit(Edit::Unwrapped),
            projector if needs_vertex_uv || settings.seam.is_at_vertices() => {
                notes.extend(
                    (projector == Projector::Triplanar)
                        .then(|| "Cube projection instead: a vertex has only one uv".into()),
                );
                part.mesh.edit(Edit::Projected {
                    projector,
                    unit_from_object: part.unit_from_object,
                    splits: settings.seam != Seam::Vertices,
                });
                settings.projector = Projector::Mesh;
            }
            _ => {}
        }
        let has_own_uv = matches!(settings.projector, Projector::Mesh | Projector::Unwrap);
        let needs_frames = settings.relief != Relief::None || settings.tangent_frames == Switch::On;
        if has_own_uv && needs_frames && !part.mesh.has_tangents() {
            part.mesh.edit(Edit::Tangents);
        }
        if part.role == Role::Subject && settings.subdivision > 1 {
            let [wanted, pieces] =
                edits::pieces_per_edge(&*self.mesh(&part.mesh)?, own_unit, settings.subdivision as u32);
            notes.extend((pieces < wanted).then(|| "Subdivision stops at 600,000 triangles".into()));
            if pieces > 1 {
                part.mesh.edit(Edit::Subdivided(pieces));
            }
        }
        if let Some(heights) = part.material.map(Slot::Height).filter(|_| is_displaced) {
            let displacement = Displacement {
                heights: heights.recipe.clone(),
                map_from_uv: heights.transform * pane_from_mesh(part, settings, time),
                crop: [settings.crop_min, settings.crop_max].map(Into::into),
                address: [settings.address_u, settings.address_v],
                depth: settings.relief_depth,
            };
            part.mesh.edit(Edit::Displaced(displacement.into()));
        }
        if settings.unfold > 0.0 {
            let size = Vec3::splat(own_unit.inverse().x_axis.length());
            part.mesh.edit(Edit::Unfolded {
                share: settings.unfold,
                object_from_unit: Mat4::from_translation(own_unit.inverse().w_axis.truncate())
                    * Mat4::from_scale(size),
            });
            part.material.is_double_sided = true;
        }
        if settings.wireframe == Switch::On || settings.view == View::Barycentric {
            part.mesh.edit(Edit::Unshared);
        }
        Ok(())
    }
}
