//! From a pane's settings to its VkSamplers, within what the device has.

use crate::content::material::OwnSampler;
use crate::figure::Pane;
use crate::figure::schema::{Address, Color, Filter, Key, Settings, Slot};
use crate::gpu::{Device, SamplerDesc};
use ash::vk;

/// The sampler settings that the device can follow, and what the shader must do in its place.
pub struct Sampling {
    pub gradient_scale: f32,
    pub mirror_once_by_shader: bool,
    desc: SamplerDesc,
    border: Color,
}

impl Sampling {
    /// Changes `settings` to what will really be used, with a note for each fallback.
    pub fn settle(device: &Device, settings: &mut Settings, notes: &mut Vec<String>) -> Self {
        let features = device.features;
        if settings.has_effect(Key::Anisotropy) {
            let most = device.limits.max_sampler_anisotropy as i32;
            if !features.anisotropy {
                settings.filter = Filter::Trilinear;
                notes.push("Trilinear instead: this device has no anisotropic filter".into());
            } else if settings.anisotropy > most {
                settings.anisotropy = most;
                notes.push(format!("This device's anisotropy stops at {most}×"));
            }
        }

        // A filter in the shader adds the bias to the level that it picks.
        let bias = if settings.has_effect(Key::LodBias) && settings.filter.is_samplers() {
            settings.lod_bias
        } else {
            0.0
        };
        let bias_by_shader =
            bias != 0.0 && (!features.lod_bias || bias.abs() > device.limits.max_sampler_lod_bias);
        if bias_by_shader {
            notes.push("LOD bias by the shader: this device's sampler cannot add it".into());
        }

        let modes = [settings.address_u, settings.address_v];
        let mirror_once_by_shader = modes.contains(&Address::MirrorOnce) && !features.mirror_once;
        if mirror_once_by_shader {
            notes.push("Mirror once by the shader: this device's sampler lacks it".into());
        }

        let is_light = settings.border_color.0.iter().map(|code| u32::from(*code)).sum::<u32>() > 382;
        let built_in = Color([if is_light { 255 } else { 0 }; 3]);
        if !features.custom_border && settings.border_color != built_in {
            settings.border_color = built_in;
            if settings.has_effect(Key::BorderColor) {
                notes.push("This device's borders are only black or white".into());
            }
        }

        let desc = SamplerDesc {
            filters: [filter(settings.filter == Filter::Nearest); 2],
            mip_mode: match settings.filter {
                Filter::Nearest | Filter::Bilinear => None,
                Filter::MipNearest => Some(vk::SamplerMipmapMode::NEAREST),
                _ => Some(vk::SamplerMipmapMode::LINEAR),
            },
            anisotropy: if settings.has_effect(Key::Anisotropy) { settings.anisotropy as f32 } else { 1.0 },
            lod_bias: if bias_by_shader { 0.0 } else { bias },
            address: modes.map(|mode| address(mode, features.mirror_once)),
            border: None,
        };
        let gradient_scale = if bias_by_shader { bias.exp2() } else { 1.0 };
        Self { gradient_scale, mirror_once_by_shader, desc, border: settings.border_color }
    }

    /// What a mesh's file asks for holds wherever the pane has not chosen.
    pub fn sampler(
        &self,
        slot: Slot,
        format: vk::Format,
        own: Option<OwnSampler>,
        pane: &Pane,
    ) -> SamplerDesc {
        let mut desc = self.desc;
        if let Some(own) = own.filter(|_| !pane.has_chosen(Key::Filter)) {
            let mode =
                |blends| if blends { vk::SamplerMipmapMode::LINEAR } else { vk::SamplerMipmapMode::NEAREST };
            (desc.filters, desc.mip_mode) = (own.nearest.map(filter), own.blends_mips.map(mode));
        }
        for (axis, key) in [Key::AddressU, Key::AddressV].into_iter().enumerate() {
            if let Some(own) = own.filter(|_| !pane.has_chosen(key)) {
                desc.address[axis] = address(own.address[axis], false);
            }
        }
        let bordered = |mode: &vk::SamplerAddressMode| *mode == vk::SamplerAddressMode::CLAMP_TO_BORDER;
        // A colour is no normal, height or roughness, so those maps clamp where colour has a border.
        let address = desc
            .address
            .map(|mode| if bordered(&mode) { vk::SamplerAddressMode::CLAMP_TO_EDGE } else { mode });
        let [r, g, b] = self.border.linear();
        match slot {
            Slot::Color => SamplerDesc {
                border: desc.address.iter().any(bordered).then_some(([r, g, b, 1.0], format)),
                ..desc
            },
            // A march needs a continuous surface, whatever filter the colours get.
            Slot::Height => SamplerDesc { address, ..SamplerDesc::CLAMPED_TRILINEAR },
            _ => SamplerDesc { address, ..desc },
        }
    }
}

fn filter(is_nearest: bool) -> vk::Filter {
    if is_nearest { vk::Filter::NEAREST } else { vk::Filter::LINEAR }
}

fn address(mode: Address, has_mirror_once: bool) -> vk::SamplerAddressMode {
    match mode {
        Address::Repeat => vk::SamplerAddressMode::REPEAT,
        Address::Mirror => vk::SamplerAddressMode::MIRRORED_REPEAT,
        Address::Border => vk::SamplerAddressMode::CLAMP_TO_BORDER,
        Address::MirrorOnce if has_mirror_once => vk::SamplerAddressMode::MIRROR_CLAMP_TO_EDGE,
        Address::Clamp | Address::MirrorOnce => vk::SamplerAddressMode::CLAMP_TO_EDGE,
    }
}
