//! Which settings have an effect in which combinations, so that none is ignored silently.

use super::schema::*;

/// Why something has no effect, if it has none.
type Reason = Option<&'static str>;

fn needs(holds: bool, reason: &'static str) -> Reason {
    (!holds).then_some(reason)
}

impl Settings {
    fn has_surface(&self) -> Reason {
        needs(self.scene != Scene::Sky, "the sky scene has no surface")
    }

    fn has_mesh(&self) -> Reason {
        self.has_surface().or(needs(!self.scene.is_exact(), "this scene has no mesh"))
    }

    fn takes_light_map(&self) -> Reason {
        self.has_mesh()
            .or(needs(self.scene != Scene::Gallery, "the gallery's second uv holds texture numbers"))
    }

    fn why_no_array(&self) -> Reason {
        let is_array =
            self.scene == Scene::Gallery && matches!(self.storage, Storage::Array | Storage::Bindless);
        needs(!is_array, "an array is read by the sampler alone")
    }

    /// A heat map or a diagram is about the finished picture too.
    fn is_finished(&self) -> Reason {
        self.has_surface().or(needs(!self.view.is_shaded(), "needs view=final"))
    }

    fn is_mirror(&self) -> Reason {
        self.is_finished().or(needs(self.reflection != Reflection::None, "needs a reflection"))
    }

    fn shows_material(&self) -> Reason {
        let is_hidden = self.is_mirror().is_none()
            && self.reflectivity == 1.0
            && !self.scene.has_scenery()
            && self.floor == Switch::Off;
        self.has_surface().or(needs(!is_hidden, "a perfect mirror hides it; lower reflectivity"))
    }

    fn is_lit(&self) -> Reason {
        self.is_finished()
            .or(self.shows_material())
            .or(needs(self.shading != Shading::Unlit, "needs shading=phong"))
    }

    /// Whether a lamp shines as the picture is drawn.
    fn has_lamp(&self) -> Reason {
        self.is_lit().or(needs(
            !matches!(self.light, Light::Lightmap | Light::Environment),
            "needs a lamp, such as light=point",
        ))
    }

    /// A term of the shading equation shows in the light, or in the view made for it.
    fn shows_term(&self, own_view: View) -> Reason {
        if self.view == own_view { self.has_surface() } else { self.is_lit() }
    }

    fn shows_normals(&self) -> Reason {
        let is_baked = needs(self.light != Light::Lightmap, "a light map knows nothing of bumps");
        if self.view == View::Normal {
            self.has_surface()
        } else {
            self.is_mirror().and(self.is_lit().or(is_baked))
        }
    }

    fn shows_color(&self) -> Reason {
        let is_needed = matches!(self.view, View::Diffuse | View::MipLevel | View::Anisotropy)
            || self.alpha != Alpha::Opaque;
        if is_needed { self.has_surface() } else { self.is_finished().or(self.shows_material()) }
    }

    fn uses_image(&self) -> Reason {
        let is_image = self.pattern == Pattern::None || self.pattern_as == PatternAs::Bump || self.bake > 0;
        self.shows_color().or(needs(is_image, "a pattern takes the texture's place"))
    }

    /// Whether any texture is looked up by uv.
    fn is_mapped(&self) -> Reason {
        let has_own_reason = self.relief != Relief::None || self.view.is_shaded() || self.scene.has_scenery();
        if has_own_reason { self.has_surface() } else { self.uses_image() }
    }

    fn has_pattern(&self) -> Reason {
        self.has_surface().or(needs(self.pattern != Pattern::None, "needs a pattern"))
    }

    fn shadow_is(&self, shadow: Shadow, reason: &'static str) -> Reason {
        self.why_no_effect(Key::Shadow).or(needs(self.shadow == shadow, reason))
    }

    /// Why changing `key` would not change the picture, if it would not.
    pub fn why_no_effect(&self, key: Key) -> Option<&'static str> {
        let group = key.declaration().group;
        if self.view.is_diagram()
            && self.scene != Scene::Sky
            && key != Key::Mips
            && (matches!(group, Group::Filtering | Group::Camera) || key == Key::PixelSize)
        {
            return Some("this view is a diagram");
        }
        match group {
            Group::Scene | Group::Camera | Group::Motion | Group::Display => self.of_the_stage(key),
            Group::Filtering => self.of_filtering(key),
            Group::Coordinates => self.of_coordinates(key),
            Group::Relief => self.of_relief(key),
            Group::Material | Group::Maps | Group::Alpha | Group::Reflection => self.of_material(key),
            Group::Light | Group::Shadow => self.of_light(key),
            Group::Pattern | Group::Storage => self.of_texels(key),
        }
    }

    fn of_the_stage(&self, key: Key) -> Reason {
        match key {
            Key::Mesh => needs(self.scene == Scene::Mesh, "needs scene=mesh"),
            Key::Floor => needs(self.scene.is_one_object(), "needs a scene of one object"),
            Key::Backdrop => needs(
                self.scene != Scene::Sky && self.has_backdrop() || self.view.is_diagram(),
                "this scene has no backdrop",
            ),
            Key::Environment if self.shows_environment() || self.view == View::EnvironmentMap => None,
            Key::Environment if self.light == Light::Environment && self.is_lit().is_none() => None,
            Key::Environment => self
                .is_mirror()
                .or(needs(self.reflection != Reflection::Matcap, "a matcap is its own environment")),
            Key::Dolly if self.scene == Scene::Sky => Some("the sky is infinitely far away"),
            Key::Period => {
                self.why_no_effect(Key::Dolly).or(needs(self.dolly != 1.0, "needs a dolly or a sweep"))
            }
            Key::Eye | Key::Target | Key::Fov | Key::Orbit | Key::Dolly => {
                needs(self.scene != Scene::Flat, "the flat scene has a fixed camera")
            }
            Key::Spin => needs(self.scene.spins(), "nothing spins in this scene"),
            Key::LightSwing if self.light == Light::Lightmap => Some("a light map cannot move"),
            Key::LightSwing => self.why_no_effect(Key::LightPosition),
            Key::UvVelocity => self.why_no_effect(Key::UvOffset),
            Key::View if self.view == View::Lightmap => self.takes_light_map(),
            Key::View if self.view == View::MipLevel => self.uses_image().or(self.why_no_array()),
            Key::View if self.view == View::Steps => {
                self.has_surface().or(needs(self.relief.shifts(), "needs a relief that marches"))
            }
            Key::View
                if matches!(
                    self.view,
                    View::Barycentric | View::UvLayout | View::UvDistortion | View::ShadowMap
                ) =>
            {
                self.has_mesh()
            }
            Key::View if self.view == View::EnvironmentMap => None,
            Key::View | Key::Guides => self.has_surface(),
            Key::Wireframe | Key::TangentFrames => self.has_mesh(),
            Key::Exposure | Key::ToneMap => {
                needs(!self.view.is_shaded() || self.view == View::Lightmap, "needs view=final")
            }
            _ => None,
        }
    }

    fn of_filtering(&self, key: Key) -> Reason {
        let filter = |filter, reason| needs(self.filter == filter, reason);
        let own = match key {
            Key::Mips if self.view == View::MipChain => return self.has_surface(),
            Key::Samples if self.view.is_heat_map() => None,
            Key::Filter => self.why_no_array().filter(|_| !self.filter.is_samplers()),
            Key::Anisotropy => filter(Filter::Anisotropic, "needs filter=anisotropic"),
            Key::FilterFile => filter(Filter::Custom, "needs filter=custom"),
            Key::Taps => needs(self.filter.has_budget(), "needs filter=line, ewa, footprint or your own"),
            Key::Samples => filter(Filter::Reference, "needs filter=reference, or measuring"),
            Key::Accumulate => filter(Filter::Stochastic, "needs filter=stochastic"),
            Key::Cubic => filter(Filter::Bicubic, "needs filter=bicubic"),
            Key::LodBias if self.filter == Filter::Ripmap => None,
            _ => needs(self.filter.uses_mips(), "this filter reads no mip chain"),
        };
        self.is_mapped().or(own)
    }

    fn of_coordinates(&self, key: Key) -> Reason {
        let follows_uv = self
            .is_mapped()
            .and(self.has_pattern().or(needs(self.scene.is_planar(), "a solid pattern has no uv")));
        let projects = self
            .has_mesh()
            .or(follows_uv)
            .or(needs(self.scene != Scene::Gallery, "the gallery keeps its own uv"));
        let by_formula = projects.or(needs(
            !matches!(self.projector, Projector::Mesh | Projector::Unwrap),
            "needs a projector with a shape",
        ));
        match key {
            Key::Projector => projects,
            Key::ProjectorSpace => by_formula,
            Key::Seam if self.reflection == Reflection::Latlong && self.is_mirror().is_none() => None,
            Key::Seam => by_formula
                .or(needs(self.projector != Projector::Triplanar, "triplanar projection has no seam")),
            Key::Interpolation
                if self.view == View::Barycentric || by_formula.is_none() && self.seam.is_at_vertices() =>
            {
                self.has_mesh()
            }
            Key::Interpolation => self
                .has_mesh()
                .or(follows_uv)
                .or(by_formula.is_none().then_some("this projector interpolates no uv")),
            Key::Subdivision | Key::Unfold => self.has_mesh(),
            Key::BorderColor if self.view == View::AddressChart => self.has_surface(),
            Key::BorderColor => self.uses_image().or(needs(
                [self.address_u, self.address_v].contains(&Address::Border),
                "needs address=border",
            )),
            Key::HexTiling => self
                .is_mapped()
                .or(needs(!self.relief.uses_heights(), "needs relief=none or normal"))
                .or(needs(
                    !matches!(self.filter, Filter::Ewa | Filter::SummedArea) && self.scene != Scene::Gallery,
                    "needs another filter or scene",
                )),
            Key::CropMin | Key::CropMax
                if self.storage != Storage::Separate && self.has_effect(Key::Storage) =>
            {
                Some("needs storage=separate")
            }
            Key::AddressU | Key::AddressV | Key::CropMin | Key::CropMax => self.is_mapped(),
            _ => follows_uv,
        }
    }

    fn of_relief(&self, key: Key) -> Reason {
        let relief = self.why_no_relief();
        let reads_normals = relief
            .or(needs(self.relief != Relief::Bump, "bump mapping reads no normal map"))
            .or(self.shows_normals());
        let marches = self.has_surface().or(needs(self.relief.marches(), "needs a relief that marches"));
        match key {
            Key::Relief if self.relief == Relief::None => self.has_surface(),
            Key::Relief => relief,
            Key::ReliefDepth if self.pattern_as != PatternAs::Color && self.has_pattern().is_none() => None,
            Key::ReliefDepth => relief
                .or(needs(self.relief != Relief::Normal, "a normal map has no depth; use normal-strength")),
            Key::ReliefSteps => marches,
            Key::SelfShadow => marches.or(self.has_lamp()),
            Key::Toksvig => self.why_no_effect(Key::NormalStrength).or(self.is_lit()),
            _ => reads_normals
                .or(needs(self.relief != Relief::BumpOffset, "offset vectors come from the height map")),
        }
    }

    fn why_no_relief(&self) -> Reason {
        let shows = if self.relief.shifts() || self.relief == Relief::Displacement {
            None
        } else {
            self.shows_normals()
        };
        self.has_surface().or(needs(self.relief != Relief::None, "needs a relief")).or(shows)
    }

    fn of_material(&self, key: Key) -> Reason {
        let is_unset =
            |map: &Source| needs(matches!(map, Source::Auto | Source::None), "a map is chosen for it");
        let has_decal = self.has_mesh().or(self.is_finished());
        let own_textures = needs(self.scene != Scene::Gallery, "the gallery has its own textures");
        match key {
            Key::Shading => self.is_finished().or(self.shows_material()),
            Key::Roughness => self.why_no_effect(Key::RoughnessMap).or(is_unset(&self.roughness_map)),
            Key::Metalness => self.why_no_effect(Key::MetalnessMap).or(is_unset(&self.metalness_map)),
            Key::Texture => self.is_mapped().or(own_textures),
            Key::Layer => needs(matches!(self.texture, Source::File(_)), "needs a DDS or KTX2 texture"),
            Key::NormalMap | Key::NormalGreen => self.why_no_effect(Key::NormalStrength),
            Key::HeightMap if self.view == View::Height => self.has_surface(),
            Key::HeightMap => self.why_no_relief().or(needs(
                self.relief != Relief::Normal || self.normal_map == Source::Auto,
                "a normal map is chosen",
            )),
            Key::RoughnessMap => self.shows_term(View::Roughness),
            Key::SpecularMap => self.shows_term(View::Specular),
            Key::MetalnessMap => self
                .shows_term(View::Metalness)
                .or(needs(self.shading == Shading::Pbr || self.view == View::Metalness, "needs shading=pbr")),
            Key::EmissionMap => self.shows_term(View::Emission),
            Key::ModulationMap => self.shows_term(View::Modulation),
            Key::Alpha => self.has_surface(),
            Key::OpacityMap => {
                self.has_surface().or(needs(self.alpha != Alpha::Opaque, "needs an alpha mode"))
            }
            Key::AlphaMips => self.why_no_effect(Key::OpacityMap).or(self.why_no_effect(Key::Mips)),
            Key::AlphaCutoff if self.scene == Scene::Mesh || self.alpha_mips == AlphaMips::Coverage => None,
            Key::AlphaCutoff => self.has_surface().or(needs(
                matches!(self.alpha, Alpha::Test | Alpha::CoverageSharp),
                "needs alpha=test or coverage-sharp",
            )),
            Key::Decal => {
                self.is_finished().or(needs(self.scene != Scene::Flat, "the flat scene has no depth"))
            }
            Key::DecalPosition | Key::DecalDirection | Key::DecalSize => {
                has_decal.and(self.why_no_effect(Key::Decal)).or(needs(self.has_decal(), "needs a decal"))
            }
            Key::Reflection => self.is_finished(),
            Key::Ior => self
                .is_mirror()
                .or(needs(self.reflection == Reflection::Refraction, "needs reflection=refraction")),
            Key::Matcap => {
                self.is_mirror().or(needs(self.reflection == Reflection::Matcap, "needs reflection=matcap"))
            }
            _ => self.is_mirror(),
        }
    }

    fn of_light(&self, key: Key) -> Reason {
        let is_baked =
            self.light == Light::Lightmap && self.is_lit().is_none() || self.view == View::Lightmap;
        let light_is = |light, reason| self.is_lit().or(needs(self.light == light, reason));
        match key {
            Key::Light if self.light == Light::Lightmap => {
                self.takes_light_map().or(needs(is_baked, "needs shading=phong"))
            }
            Key::LightmapSize => self.takes_light_map().or(needs(is_baked, "needs light=lightmap")),
            Key::LightPosition | Key::LightTarget
                if self.light_marker == Switch::On || self.view == View::ShadowMap =>
            {
                self.has_surface()
            }
            Key::LightPosition | Key::LightTarget | Key::LightColor | Key::LightIntensity | Key::Ambient
                if is_baked =>
            {
                None
            }
            Key::Light | Key::LightIntensity => self.is_lit(),
            Key::LightMarker => self.has_surface(),
            Key::Slide | Key::LightFov => light_is(Light::Projected, "needs light=projected"),
            Key::LightCube => light_is(Light::Cube, "needs light=cube"),
            Key::Shadow
                if self.shadow == Shadow::Planar && !self.scene.has_floor() && self.floor == Switch::Off =>
            {
                Some("needs a floor, as floor=on gives")
            }
            Key::Shadow => self.has_lamp().or(self.has_mesh()),
            Key::ShadowResolution if self.view == View::ShadowMap => None,
            Key::ShadowResolution | Key::ShadowBias | Key::ShadowPcf => {
                self.shadow_is(Shadow::Map, "needs shadow=map")
            }
            _ => self.has_lamp(),
        }
    }

    fn of_texels(&self, key: Key) -> Reason {
        let is_volume = self.has_pattern().or(needs(
            matches!(self.pattern, Pattern::Volume | Pattern::VolumeMarch),
            "needs pattern=volume or volume-march",
        ));
        let is_formula = self.has_pattern().or(needs(
            is_volume.is_some() && self.pattern != Pattern::Contours,
            "needs a noise or a checker",
        ));
        let is_quilt = self.why_no_effect_on_image().or(needs(
            matches!(self.synthesis, Synthesis::Patches | Synthesis::Quilt),
            "needs synthesis=quilt",
        ));
        let in_gallery = needs(self.scene == Scene::Gallery, "needs scene=gallery");
        match key {
            Key::Pattern => {
                self.has_surface().or(in_gallery.is_none().then_some("the gallery has its own textures"))
            }
            Key::PatternAs => self
                .has_pattern()
                .or(self.shows_normals())
                .or(needs(self.bake == 0, "a baked pattern is only a colour")),
            Key::Frequency | Key::BandLimit => is_formula,
            Key::Octaves | Key::OnlyOctave => {
                is_formula.or(needs(self.pattern != Pattern::Checker, "needs a noise"))
            }
            Key::Turbulence => self.of_texels(Key::Octaves).or(needs(
                !matches!(self.pattern, Pattern::Marble | Pattern::Wood),
                "marble and wood choose for themselves",
            )),
            Key::Bake => self.has_pattern(),
            Key::Slice if self.scene == Scene::Slice => None,
            Key::Slice => {
                self.has_pattern().or(needs(self.scene.is_planar() || self.bake > 0, "needs scene=slice"))
            }
            Key::Volume => is_volume,
            Key::VolumeSteps | Key::VolumeOpacity => self
                .has_pattern()
                .or(needs(self.pattern == Pattern::VolumeMarch, "needs pattern=volume-march")),
            Key::Ramp if self.shading == Shading::Toon => self.is_lit(),
            Key::Ramp => {
                self.has_pattern().or(needs(is_formula.is_some(), "needs contours, a volume or shading=toon"))
            }
            Key::Synthesis => self.why_no_effect_on_image(),
            Key::Age => self
                .why_no_effect_on_image()
                .or(needs(self.synthesis.is_grown(), "needs synthesis=spots or stripes")),
            Key::PatchSize => is_quilt,
            Key::Guide => is_quilt.or(needs(self.synthesis == Synthesis::Quilt, "needs synthesis=quilt")),
            Key::Storage => in_gallery,
            Key::Gutter => in_gallery.or(needs(self.storage == Storage::Atlas, "needs storage=atlas")),
            Key::Compression => self.why_no_compression(),
            Key::NormalizeRange if self.compressed_map == CompressedMap::Normal => {
                Some("needs compressed-map=color")
            }
            _ => needs(self.compression != Compression::None, "needs a compression")
                .or(self.why_no_compression()),
        }
    }

    fn why_no_effect_on_image(&self) -> Reason {
        self.why_no_effect(Key::Texture)
            .or(needs(self.pattern == Pattern::None, "a pattern takes the texture's place"))
    }

    fn why_no_compression(&self) -> Reason {
        match self.compressed_map {
            CompressedMap::Normal => self.why_no_effect(Key::NormalMap).or(needs(
                !matches!(self.compression, Compression::Bc4 | Compression::Bc6h | Compression::YcocgBc3),
                "this format cannot hold normals",
            )),
            CompressedMap::Color => self.uses_image().or(self.why_no_effect(Key::Texture)).or(needs(
                !matches!(self.filter, Filter::Ripmap | Filter::SummedArea),
                "this filter reads a table of its own",
            )),
        }
    }

    pub fn has_effect(&self, key: Key) -> bool {
        self.why_no_effect(key).is_none()
    }

    /// Whether the shaders read this map.
    pub fn reads(&self, slot: Slot) -> bool {
        match slot {
            Slot::Color => {
                self.uses_image().is_none() || self.scene.has_scenery() && self.shows_color().is_none()
            }
            Slot::Normal => {
                self.has_effect(Key::NormalMap)
                    || self.relief == Relief::BumpOffset && self.has_effect(Key::Relief)
            }
            Slot::Height => {
                self.relief.uses_heights() && self.relief != Relief::Displacement || self.view == View::Height
            }
            Slot::Roughness => self.has_effect(Key::RoughnessMap),
            Slot::Specular => self.has_effect(Key::SpecularMap),
            Slot::Metalness => self.has_effect(Key::MetalnessMap),
            Slot::Emission => self.has_effect(Key::EmissionMap),
            _ => self.has_effect(Key::ModulationMap),
        }
    }

    pub fn has_decal(&self) -> bool {
        !matches!(self.decal, Source::Auto | Source::None) && self.has_effect(Key::Decal)
    }

    pub fn has_backdrop(&self) -> bool {
        self.scene != Scene::Flat || self.alpha != Alpha::Opaque
    }

    /// Whether the environment is seen directly.
    pub fn shows_environment(&self) -> bool {
        self.scene == Scene::Sky || self.backdrop == Backdrop::Environment && self.has_backdrop()
    }
}
