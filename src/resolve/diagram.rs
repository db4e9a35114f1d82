//! What a diagram is drawn from.

use super::in_force::Note;
use super::maps::TextureKey;
use super::part::Shaded;
use crate::content::edits::MeshRecipe;
use crate::content::material::recipe::Recipe;
use crate::figure::schema::*;
use glam::{Affine2, Vec3};

#[derive(Clone, PartialEq)]
pub enum Diagram {
    MipChain(TextureKey),
    Ripmap(Recipe),
    AddressChart {
        colors: Recipe,
        border: Color,
    },
    UvLayout(UvLayout),
    EnvironmentMap(EnvironmentMap),
    /// With the way from the light to its target.
    ShadowMap(Vec3),
}

#[derive(Clone, PartialEq)]
pub struct UvLayout {
    pub mesh: MeshRecipe,
    /// The colour map's own transform, and whether it lies on the second uv.
    pub placing: (Affine2, bool),
    /// Without, the triangles are coloured by their distortion.
    pub colors: Option<Recipe>,
}

/// In the form that the pane's reflection or light reads.
#[derive(Clone, PartialEq)]
pub enum EnvironmentMap {
    Cube(Source),
    LatLong(Source),
    MirrorBall(Source),
    Prefiltered(Source),
    LightCube(Source),
    Matcap(Recipe),
}

impl EnvironmentMap {
    fn of(settings: &Settings) -> Self {
        let source = settings.environment.clone();
        match (settings.light, settings.reflection, Recipe::of(&settings.matcap, Slot::Color, 0)) {
            (Light::Environment, ..) => Self::Prefiltered(source),
            (_, Reflection::Matcap, Some(picture)) => Self::Matcap(picture),
            (_, Reflection::Latlong, _) => Self::LatLong(source),
            (_, Reflection::Sphere, _) => Self::MirrorBall(source),
            (Light::Cube, ..) => Self::LightCube(settings.light_cube.clone()),
            _ => Self::Cube(source),
        }
    }
}

impl Diagram {
    /// `None` if the view is no diagram. Most are about the first `subject`.
    pub(super) fn of(
        settings: &Settings,
        subject: Option<&Shaded>,
        time: f64,
        notes: &mut Vec<Note>,
    ) -> Option<Self> {
        let colors = || Some(subject?.part.material.recipe(Slot::Color).clone());
        Some(match settings.view {
            View::MipChain => {
                Self::MipChain(TextureKey::of_map(&colors()?, Slot::Color, &subject?.settings, true))
            }
            View::Ripmap => Self::Ripmap(colors()?),
            View::AddressChart => Self::AddressChart { colors: colors()?, border: settings.border_color },
            View::UvLayout | View::UvDistortion => {
                let map = subject?.part.material.map(Slot::Color);
                Self::UvLayout(UvLayout {
                    mesh: subject?.mesh(time, notes),
                    placing: map.map_or((Affine2::IDENTITY, false), |map| (map.transform, map.second_uv)),
                    colors: colors().filter(|_| settings.view == View::UvLayout),
                })
            }
            View::EnvironmentMap => Self::EnvironmentMap(EnvironmentMap::of(settings)),
            View::ShadowMap => {
                Self::ShadowMap(Vec3::from(settings.light_target) - Vec3::from(settings.light_position))
            }
            _ => return None,
        })
    }

    pub(super) fn recipes(&mut self) -> Vec<&mut Recipe> {
        match self {
            Self::MipChain(TextureKey { recipe, .. })
            | Self::Ripmap(recipe)
            | Self::AddressChart { colors: recipe, .. } => vec![recipe],
            Self::UvLayout(layout) => layout.colors.iter_mut().chain(layout.mesh.heights()).collect(),
            Self::EnvironmentMap(_) | Self::ShadowMap(_) => Vec::new(),
        }
    }
}
