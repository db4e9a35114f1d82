//! Planning the draw of one part: its textures, its samplers and its pipeline.

use super::draw::TILE_FORMAT;
use super::geometry::{self, Geometry};
use super::inputs::{self, Inputs};
use super::plan::PanePlan;
use super::samplers::Sampling;
use super::shaders::{self, Input, PartBlock};
use super::textures::{self, Texture, TextureKey};
use super::{Renderer, shaped, uniforms};
use crate::content::material::MAPS;
use crate::content::material::recipe::Recipe;
use crate::content::mesh::shapes::Shape;
use crate::content::scene::Part;
use crate::content::texels::{Format, tables};
use crate::figure::Pane;
use crate::figure::schema::*;
use crate::gpu::{Blend, Descriptor, Image, PipelineDesc};
use anyhow::Result;
use glam::{Affine2, Vec2, Vec4};

const MAP_INPUTS: [Input; MAPS.len()] = [
    Input::ColorMap,
    Input::NormalMap,
    Input::HeightMap,
    Input::RoughnessMap,
    Input::SpecularMap,
    Input::MetalnessMap,
    Input::EmissionMap,
    Input::ModulationMap,
];

#[derive(Clone)]
pub struct Draw {
    pub pipeline: PipelineDesc,
    /// The backdrop has none.
    pub geometry: Option<Geometry>,
    pub settings: Vec<u8>,
    pub block: PartBlock,
    pub inputs: Inputs,
    /// The array of descriptors, if it has one.
    pub bindless: Vec<Image>,
    pub is_blended: bool,
}

impl Draw {
    /// Whether it runs the texture pipeline.
    pub fn is_surface(&self) -> bool {
        self.pipeline.vertex == shaders::SURFACE_VERT
    }
}

/// The maps that the settings read, by their place in [`MAPS`].
pub fn map_keys<'a>(
    part: &'a Part,
    settings: &'a Settings,
) -> impl Iterator<Item = (usize, TextureKey)> + 'a {
    let read = MAPS.iter().enumerate().filter(|(_, (slot, _))| settings.reads(*slot));
    read.filter_map(|(index, (slot, _))| {
        Some((index, TextureKey::mipped(&part.material.map(*slot)?.recipe, *slot, settings)))
    })
}

/// The bits of `PART` that leave out work which would change nothing. Each costs another pipeline,
/// which is worth it only where there is little other work.
fn shortcuts(settings: &Settings, block: &PartBlock, plan: &PanePlan, geometry: &Geometry) -> u32 {
    if settings.shading != Shading::Unlit
        || settings.reflection != Reflection::None
        || settings.pattern != Pattern::None
    {
        return 0;
    }
    let is_as_stored = block.color == Vec4::ONE
        && !geometry.is_tinted
        && !block.texture_is_hdr
        && (settings.exposure, settings.tone_map) == (0.0, ToneMap::Soft);
    let keeps_uv = plan.block.uv_matrix == Vec4::new(1.0, 0.0, 0.0, 1.0)
        && block.tiling == Vec2::ONE
        && [settings.uv_offset, settings.uv_velocity] == [[0.0; 2]; 2];
    u32::from(is_as_stored) << 12 | u32::from(keeps_uv) << 13
}

impl Renderer {
    /// The rip-map or the summed-area table of a colour map.
    pub fn table(&mut self, filter: Filter, color: &Recipe) -> Result<Texture> {
        let longest = tables::LONGEST_SIDE.min(self.device.limits.max_image_dimension2_d / 2);
        let make = if filter == Filter::Ripmap { Recipe::RipmapOf } else { Recipe::SumsOf };
        self.texture(&TextureKey::plain(make(color.clone().into(), longest)))
    }

    pub(super) fn plan_part(&mut self, plan: &mut PanePlan, pane: &Pane, number: usize) -> Result<Draw> {
        let (part, mut settings) = plan.parts[number].clone();
        let part = &part;
        let sampling = Sampling::settle(&self.device, &mut settings, &mut plan.notes);
        let material = &part.material;
        let mut inputs = plan.inputs.clone();
        let mut block = PartBlock {
            world_from_object: part.world_from_object,
            unit_from_world: part.unit_from_object * part.world_from_object.inverse(),
            color: material.color,
            emission: material.emission,
            roughness: material.roughness,
            metalness: material.metalness,
            normal_scale: material.normal_scale,
            tiling: part.tiling,
            gradient_scale: sampling.gradient_scale,
            mirror_once_by_shader: sampling.mirror_once_by_shader,
            is_planar: settings.scene.is_planar(),
            volume_is_grey: plan.volume_is_grey,
            number: number as i32,
            ..PartBlock::default()
        };

        let is_cropped = (settings.crop_min, settings.crop_max) != ([0.0; 2], [1.0; 2])
            && settings.storage == Storage::Separate;
        let repeats = [settings.address_u, settings.address_v] == [Address::Repeat; 2];
        let is_ground = settings.scene == Scene::Ground && part.mesh == Shape::Square.into();
        let mut flags = u32::from(is_cropped) << 9 | u32::from(repeats) << 10 | u32::from(is_ground) << 11;
        for (index, key) in map_keys(part, &settings) {
            let (slot, input) = (MAPS[index].0, MAP_INPUTS[index]);
            let Some(map) = material.map(slot) else { continue };
            let Texture { image, about } = self.texture(&key)?;
            block.texture_is_hdr |= slot == Slot::Color && about.high_range;
            if let Some((why, _)) = about.unblitted.filter(|(_, is_fallback)| {
                settings.has_effect(Key::Mips) && (*is_fallback || pane.has_chosen(Key::Mips))
            }) {
                plan.notes.push(format!("Box-filtered mips: {why}"));
            }
            plan.notes.extend(
                key.recipe.is_guess().then(|| "No height map: relief guessed from brightness".into()),
            );
            plan.notes.extend(about.notes);
            if slot == settings.compressed_map.slot() {
                plan.compressible.get_or_insert(*image.desc());
            }
            plan.compressed.extend(about.blocks.map(|blocks| (number, blocks)));
            if slot == Slot::Color {
                block.color *= Vec4::splat(about.unit).with_w(1.0);
            }
            inputs.set(input, &image);
            let sampler = sampling.sampler(slot, image.desc().format, map.sampler, pane);
            inputs.set_sampler(input, self.sampler(&sampler)?);
            plan.sampler.get_or_insert(sampler);

            let [u_row, v_row] =
                [0, 1].map(|row| map.transform.matrix2.row(row).extend(map.transform.translation[row]));
            block.map_rows[2 * index..][..2]
                .copy_from_slice(&[u_row.extend(f32::from(map.second_uv)), Vec4::from((v_row, 0.0))]);
            flags |=
                1 << index | u32::from(map.second_uv || map.transform != Affine2::IDENTITY) << MAPS.len();
        }
        if matches!(settings.filter, Filter::Ripmap | Filter::SummedArea) && settings.reads(Slot::Color) {
            let color = material.recipe(Slot::Color);
            let filled = (settings.alpha != Alpha::Opaque).then(|| Recipe::Filled(color.clone().into()));
            let table = self.table(settings.filter, filled.as_ref().unwrap_or(color))?;
            let full_size =
                self.texture(&TextureKey::mipped(color, Slot::Color, &settings))?.image.desc().size;
            if full_size.iter().any(|side| *side > tables::LONGEST_SIDE) {
                plan.notes.push(format!("Built from a copy of {} texels a side", tables::LONGEST_SIDE));
            }
            plan.notes
                .extend((flags & 0xfa != 0).then(|| "For colour only; the other maps are trilinear".into()));
            block.table_unit = table.about.unit;
            inputs.set(
                if settings.filter == Filter::Ripmap { Input::Ripmap } else { Input::SummedTable },
                &table.image,
            );
        }

        if let Some(heights) = material.map(Slot::Height).filter(|_| settings.relief == Relief::Cone) {
            let cones =
                self.texture(&TextureKey::plain(Recipe::ConesOf(heights.recipe.clone().into())))?.image;
            inputs.set(Input::ConeMap, &cones);
            inputs.set_sampler(
                Input::LikeHeights,
                self.sampler(&sampling.sampler(Slot::Height, cones.desc().format, heights.sampler, pane))?,
            );
        }
        let mut bindless = Vec::new();
        if matches!(settings.storage, Storage::Array | Storage::Bindless) {
            let keys = shaped::gallery_keys(&settings);
            if settings.storage == Storage::Bindless {
                self.load_textures(keys.clone())?;
                bindless = keys.iter().map(|key| Ok(self.texture(key)?.image)).collect::<Result<_>>()?;
            } else {
                inputs.set(Input::ColorLayers, &self.array(keys)?.image);
            }
            inputs.set_sampler(
                Input::LikeColors,
                self.sampler(&sampling.sampler(
                    Slot::Color,
                    textures::vulkan_format(Format::Srgb8),
                    None,
                    pane,
                ))?,
            );
        }

        let blends = settings.alpha == Alpha::Blend;
        let mut geometry = self.geometry(&part.mesh)?;
        if blends {
            geometry = geometry.sorted(&self.device, plan.block.clip_from_world * part.world_from_object)?;
        }
        flags |= shortcuts(&settings, &block, plan, &geometry);
        let own_fragment = match &settings.filter_file {
            Source::File(path) if settings.filter == Filter::Custom => {
                Some(plan.own_filter.insert(self.own_filter(path)?).surface.clone())
            }
            _ => None,
        };
        let pipeline = PipelineDesc {
            own_fragment,
            vertex: shaders::SURFACE_VERT,
            fragment: Some(if bindless.is_empty() {
                shaders::SURFACE_FRAG
            } else {
                shaders::SURFACE_BINDLESS_FRAG
            }),
            descriptors: if bindless.is_empty() {
                inputs::descriptors()
            } else {
                inputs::descriptors_with(Descriptor::Images(bindless.len() as u32))
            },
            alpha_to_coverage: settings.alpha.needs_multisampling(),
            constants: uniforms::constants(&settings, flags),
            vertices: Some(geometry::VERTICES),
            cull_back: !material.is_double_sided && !is_ground,
            blend: if blends { Blend::Premultiplied } else { Blend::Replace },
            keeps_depth: blends,
            ..self.scene_pipeline(plan)
        };
        Ok(Draw {
            pipeline,
            geometry: Some(geometry),
            settings: uniforms::settings_block(&settings),
            block,
            inputs,
            bindless,
            is_blended: blends,
        })
    }

    pub(super) fn plan_backdrop(&self, plan: &PanePlan) -> Draw {
        let pipeline = PipelineDesc {
            vertex: shaders::FULLSCREEN_VERT,
            fragment: Some(shaders::BACKDROP_FRAG),
            constants: uniforms::backdrop_constants(&plan.settings),
            ..self.scene_pipeline(plan)
        };
        Draw {
            pipeline,
            geometry: None,
            settings: uniforms::settings_block(&plan.settings),
            block: PartBlock::default(),
            inputs: plan.inputs.clone(),
            bindless: Vec::new(),
            is_blended: false,
        }
    }

    pub(super) fn scene_pipeline(&self, plan: &PanePlan) -> PipelineDesc {
        PipelineDesc {
            descriptors: inputs::descriptors(),
            color: Some(TILE_FORMAT),
            depth: Some(plan.depth_format),
            samples: plan.samples,
            ..PipelineDesc::default()
        }
    }
}
