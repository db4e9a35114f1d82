//! Which settings have an effect in which combinations, so that none is ignored silently.

use super::schema::{
    Address, Alpha, Backdrop, Filter, Key, Light, Reflection, Relief, Scene, Settings, Shading, Slot, Source,
    Switch, View,
};
use super::{Figure, syntax};

impl Filter {
    /// Whether a VkSampler does all of its work.
    pub fn is_samplers(self) -> bool {
        matches!(
            self,
            Self::Nearest | Self::Bilinear | Self::MipNearest | Self::Trilinear | Self::Anisotropic
        )
    }

    fn has_budget(self) -> bool {
        matches!(self, Self::Line | Self::Ewa | Self::Footprint)
    }

    fn uses_mips(self) -> bool {
        self.has_budget() || matches!(self, Self::MipNearest | Self::Trilinear | Self::Anisotropic)
    }
}

impl Settings {
    /// Why changing `key` would not change the picture, if it would not.
    pub fn why_no_effect(&self, key: Key) -> Option<&'static str> {
        let needs = |holds: bool, reason| (!holds).then_some(reason);
        let surface = needs(self.scene != Scene::Sky, "the sky scene has no surface");
        let is_finished = self.view == View::Final || self.view.is_heat_map();
        let finished = needs(is_finished, "needs view=final");
        let mirror = needs(self.reflection != Reflection::None, "needs a reflection");
        let all_mirror = self.reflection != Reflection::None && self.reflectivity == 1.0;
        let textured = needs(
            !all_mirror || self.scene == Scene::Room || !is_finished,
            "a perfect mirror hides it; lower reflectivity",
        );
        let coloured = surface.or(finished).or(textured);
        let lit = coloured.or(needs(self.shading != Shading::Unlit, "needs shading=phong"));
        // A normal shows in the light, in a mirror, or in the view made for it.
        let normals_show = needs(
            self.view == View::Normal || is_finished && (self.shading != Shading::Unlit || mirror.is_none()),
            "needs shading=phong",
        );
        let mapped = surface.or(textured.filter(|_| self.relief == Relief::None));
        let bumpy = surface.or(needs(self.relief != Relief::None, "needs a relief")).or(normals_show);
        let marched = surface.or(needs(self.relief == Relief::Occlusion, "needs relief=occlusion"));
        let projector = lit.or(needs(self.light == Light::Projected, "needs light=projected"));
        let mipped = mapped.or(needs(self.filter.uses_mips(), "this filter reads no mip chain"));
        let marker = self.light_marker == Switch::On;

        let filter = |filter, reason| mapped.or(needs(self.filter == filter, reason));

        match key {
            Key::Scene | Key::Label => None,
            Key::View | Key::Texture if self.view.is_diagram() => surface,
            Key::Mips if self.view == View::MipChain => surface,
            _ if self.view.is_diagram() && surface.is_none() => Some("this view shows only the texture"),
            Key::PixelSize => None,
            Key::Mesh => needs(self.scene == Scene::Mesh, "needs scene=mesh"),
            Key::Projector => mapped.or(needs(!self.scene.is_exact(), "this scene has exact coordinates")),
            Key::Layer => needs(matches!(self.texture, Source::File(_)), "needs a DDS or KTX2 texture"),
            Key::NormalGreen => bumpy,
            Key::Exposure | Key::ToneMap => finished,
            Key::Alpha => surface,
            Key::AlphaCutoff => {
                surface.or(needs(self.alpha == Alpha::Test || self.scene == Scene::Mesh, "needs alpha=test"))
            }
            Key::OpacityMap => surface.or(needs(self.alpha != Alpha::Opaque, "needs an alpha mode")),
            Key::Roughness => lit.or(needs(
                matches!(self.roughness_map, Source::Auto | Source::None),
                "a roughness map is chosen",
            )),
            Key::MetalnessMap => lit.or(needs(self.shading == Shading::Pbr, "needs shading=pbr")),
            Key::Metalness => self.why_no_effect(Key::MetalnessMap).or(needs(
                matches!(self.metalness_map, Source::Auto | Source::None),
                "a metalness map is chosen",
            )),
            Key::SpecularMap | Key::EmissionMap | Key::ModulationMap => lit,
            Key::Taps => mapped.or(needs(self.filter.has_budget(), "needs filter=line, ewa or footprint")),
            Key::Samples if self.view.is_heat_map() => mapped,
            Key::Samples => filter(Filter::Reference, "needs filter=reference, or measuring"),
            Key::Accumulate => filter(Filter::Stochastic, "needs filter=stochastic"),
            Key::Cubic => filter(Filter::Bicubic, "needs filter=bicubic"),
            Key::LodBias if self.filter == Filter::Ripmap => mapped,
            Key::Backdrop => {
                needs(self.scene != Scene::Sky && self.has_backdrop(), "this scene has no backdrop")
            }
            Key::Environment => mirror.filter(|_| !self.shows_environment()),
            Key::Filter | Key::AddressU | Key::AddressV => mapped,
            Key::UvScale | Key::UvRotation | Key::UvOffset | Key::UvVelocity => mapped,
            Key::Anisotropy => filter(Filter::Anisotropic, "needs filter=anisotropic"),
            Key::LodBias | Key::Mips => mipped,
            Key::BorderColor => coloured.or(needs(self.has_border(), "needs address=border")),
            Key::Relief if self.relief == Relief::Normal => bumpy,
            Key::Relief | Key::View | Key::LightMarker => surface,
            Key::ReliefDepth | Key::ReliefSteps => marched,
            Key::NormalStrength | Key::NormalMap => bumpy,
            Key::HeightMap if self.view == View::Height => surface,
            Key::HeightMap if self.normal_map == Source::Auto => marched.and(bumpy),
            Key::HeightMap => marched,
            Key::Reflection => surface.or(finished),
            Key::Reflectivity => surface.or(finished).or(mirror),
            Key::Shading => coloured,
            Key::Texture
                if self.relief != Relief::None || self.view != View::Final || self.alpha != Alpha::Opaque =>
            {
                surface
            }
            Key::Texture => coloured,
            Key::LightPosition | Key::LightTarget | Key::LightSwing if marker => surface,
            Key::RoughnessMap | Key::Light | Key::LightPosition | Key::LightTarget | Key::LightSwing => lit,
            Key::LightColor | Key::LightIntensity | Key::Ambient | Key::Shadow => lit,
            Key::Slide | Key::LightFov => projector,
            Key::Eye | Key::Target | Key::Fov => {
                needs(self.scene != Scene::Flat, "the flat scene has a fixed camera")
            }
            Key::Spin => {
                needs(!self.scene.is_exact() && self.scene != Scene::Wall, "nothing spins in this scene")
            }
        }
    }

    pub fn has_effect(&self, key: Key) -> bool {
        self.why_no_effect(key).is_none()
    }

    /// Whether the shaders read this map.
    pub fn reads(&self, slot: Slot) -> bool {
        match slot {
            Slot::Color => self.has_effect(Key::Texture),
            Slot::Normal => self.has_effect(Key::NormalMap),
            Slot::Height => self.has_effect(Key::ReliefDepth) || self.view == View::Height,
            Slot::Roughness => self.has_effect(Key::RoughnessMap),
            Slot::Metalness => self.has_effect(Key::MetalnessMap),
            _ => self.has_effect(Key::EmissionMap),
        }
    }

    pub fn has_border(&self) -> bool {
        [self.address_u, self.address_v].contains(&Address::Border)
    }

    pub fn has_backdrop(&self) -> bool {
        self.scene != Scene::Flat || self.alpha != Alpha::Opaque
    }

    /// Whether the environment is seen directly.
    pub fn shows_environment(&self) -> bool {
        self.scene == Scene::Sky || self.backdrop == Backdrop::Environment && self.has_backdrop()
    }

    /// Whether the picture depends on the clock.
    pub fn moves(&self) -> bool {
        self.spin != 0.0 && self.has_effect(Key::Spin)
            || self.has_effect(Key::Accumulate)
            || self.light_swing != 0.0 && self.has_effect(Key::LightSwing)
            || self.uv_velocity != [0.0; 2] && self.has_effect(Key::UvVelocity)
    }
}

impl Figure {
    /// A warning for each chosen value that has no effect in any pane that has it.
    pub fn idle_settings(&self) -> Vec<String> {
        let panes: Vec<_> = self.panes.iter().map(|pane| (pane, pane.settings())).collect();
        let mut warnings = Vec::new();
        for (pane, settings) in &panes {
            let defaults = super::defaults::given(settings);
            for (&key, value) in &pane.chosen {
                let used = panes.iter().any(|(_, other)| other.get(key) == *value && other.has_effect(key))
                    || key == Key::Samples && self.measure;
                // What a mesh brings with it is known only once it is loaded.
                let mut assumed = settings.clone();
                if settings.scene == Scene::Mesh {
                    assumed = pane
                        .suggesting(&[
                            (Key::Relief, Relief::Normal.into()),
                            (Key::Shading, Shading::Pbr.into()),
                        ])
                        .settings();
                }
                // Asking for what would happen anyway, as a shorthand does, is no mistake.
                if let Some(reason) =
                    assumed.why_no_effect(key).filter(|_| !used && defaults.get(key) != *value)
                {
                    let declaration = key.declaration();
                    let value = syntax::spell(declaration.kind, value);
                    let warning = format!("{}={value} has no effect: {reason}", declaration.name);
                    if !warnings.contains(&warning) {
                        warnings.push(warning);
                    }
                }
            }
        }
        warnings
    }
}
