//! Baking light maps, and keeping them.

use super::textures::{self, TextureKey};
use super::{Renderer, dress};
use crate::content::edits::{Edit, MeshRecipe};
use crate::content::lightmap::{self, CutOut, Lamp, Surface};
use crate::content::material::recipe::Recipe;
use crate::content::scene::{Part, Role};
use crate::content::texels::resample;
use crate::figure::Pane;
use crate::figure::schema::{Alpha, Settings, Slot};
use crate::gpu::Image;
use anyhow::Result;
use glam::{Affine2, Mat4, Vec3, Vec4};

/// Each part with the side of its map, its colour, and for a cut-out its uv transform and its cutoff.
pub type BakeKey = (Lamp, Vec<(MeshRecipe, Mat4, u32, Recipe, Vec4, Option<(Affine2, f32)>)>);

impl Renderer {
    /// Gives each part a second uv, and returns its light map. `at_rest` are the parts as they were
    /// when the clock stood at zero, which is when the light was baked.
    pub(super) fn light_maps(
        &mut self,
        parts: &mut [Part],
        at_rest: &[Part],
        pane: &Pane,
        settings: &Settings,
    ) -> Result<Vec<Image>> {
        let (position, target) = (Vec3::from(settings.light_position), Vec3::from(settings.light_target));
        let lamp = Lamp {
            position,
            distance: position.distance(target),
            color: Vec3::from(settings.light_color.linear()) * settings.light_intensity,
            ambient: settings.ambient,
        };
        let mut key: BakeKey = (lamp, Vec::new());
        for (part, still) in parts.iter_mut().zip(at_rest) {
            let side = settings.lightmap_size as u32 * if part.role == Role::Floor { 2 } else { 1 };
            part.mesh.edit(Edit::SecondUv(side));
            let own = dress::settings_for(part, pane, settings);
            let holes = part.material.map(Slot::Color).filter(|_| own.alpha != Alpha::Opaque);
            key.1.push((
                part.mesh.clone(),
                still.world_from_object,
                side,
                part.material.recipe(Slot::Color).clone(),
                part.material.color,
                holes.map(|map| (map.transform * dress::pane_from_mesh(part, &own, 0.0), own.alpha_cutoff)),
            ));
        }
        if let Some(known) = self.loaded.light_maps.get(&key) {
            return Ok(known);
        }
        crate::content::files::report_progress(Some(("Baking the light".into(), 1.0)));
        let mut surfaces = Vec::new();
        for (form, world_from_object, side_texels, color, tint, holes) in &key.1 {
            let colors = color.make()?;
            let albedo = (resample::box_filter(&colors, [1, 1]).get(0, 0) * *tint).truncate();
            surfaces.push(Surface {
                mesh: self.mesh(form)?,
                world_from_object: *world_from_object,
                albedo,
                side_texels: *side_texels,
                cut_out: holes.map(|(map_from_uv, cutoff)| CutOut { colors, map_from_uv, cutoff }),
            });
        }
        let upload = |map| {
            Ok(textures::from_levels(&self.device, vec![map], &TextureKey::plain(Recipe::WHITE))
                .upload(&self.device)?
                .image)
        };
        let maps = lightmap::light_maps(&surfaces, lamp).into_iter().map(upload).collect::<Result<_>>()?;
        Ok(self.loaded.light_maps.insert(key, maps))
    }
}
