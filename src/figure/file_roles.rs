//! What a file's name says that it is, by the habits of ambientCG, Poly Haven and Substance.

use super::schema::Key;
use std::path::Path;

/// The words of a file's stem, in lower case.
fn words(path: &Path) -> Vec<String> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let words = stem
        .split(|c: char| !c.is_alphanumeric())
        .map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()));
    words.map(str::to_owned).collect()
}

const PACKED: &[&str] = &["arm", "orm", "occlusionroughnessmetallic"];
const GLOSS: &[&str] = &["gloss", "glossiness", "smoothness"];
const EVERYDAY: &[&str] = &["metal", "rough"];
const GREEN_DOWN: &[&str] = &["dx", "directx", "normaldx"];

const ROLES: &[(&[Key], &[&str])] = &[
    (&[Key::Texture], &["color", "colour", "basecolor", "albedo", "diffuse", "diff", "col"]),
    (&[Key::NormalMap], &["normal", "normals", "normalgl", "normaldx", "normalmap", "nor", "nrm", "norm"]),
    (&[Key::HeightMap], &["height", "heightmap", "displacement", "disp", "bump"]),
    (&[Key::RoughnessMap], &["roughness", "rough"]),
    (&[Key::RoughnessMap], GLOSS),
    (&[Key::MetalnessMap], &["metalness", "metallic", "metal"]),
    (&[Key::SpecularMap], &["specular", "spec"]),
    (&[Key::EmissionMap], &["emission", "emissive"]),
    (&[Key::ModulationMap], &["ambientocclusion", "occlusion", "ao"]),
    (&[Key::OpacityMap], &["opacity", "alpha"]),
    (&[Key::ModulationMap, Key::RoughnessMap, Key::MetalnessMap], PACKED),
];

/// The settings that the file is for. The last telling word decides: `metal_plate_diff` is colour.
pub fn roles(path: &Path) -> &'static [Key] {
    let role =
        |word: &String| ROLES.iter().find(|(_, names)| names.contains(&word.as_str())).map(|(keys, _)| *keys);
    let words = words(path);
    // As in `Metal032` and `rough_wood`.
    let names_the_stuff =
        words.first().is_some_and(|word| EVERYDAY.contains(&word.as_str())) && !is_doubtful(path);
    words.iter().skip(names_the_stuff.into()).rev().find_map(role).unwrap_or_default()
}

/// Whether its whole name is a word that means a map only among other maps.
pub fn is_doubtful(path: &Path) -> bool {
    path.file_stem().is_some_and(|stem| EVERYDAY.iter().any(|word| stem.eq_ignore_ascii_case(word)))
}

fn has_any(path: &Path, wanted: &[&str]) -> bool {
    words(path).iter().any(|word| wanted.contains(&word.as_str()))
}

/// Occlusion, roughness and metalness in red, green and blue.
pub fn is_packed(path: &Path) -> bool {
    roles(path).len() == 3
}

/// The opposite of roughness.
pub fn is_gloss(path: &Path) -> bool {
    has_any(path, GLOSS) && !has_any(path, &["roughness"])
}

pub fn has_green_down(path: &Path) -> bool {
    has_any(path, GREEN_DOWN)
}

/// Which face of a cube map the file is, in Vulkan's order, and what is left of its name.
pub fn cube_face(path: &Path) -> Option<(usize, String)> {
    const FACES: [&[&str]; 6] = [
        &["posx", "px", "+x", "positivex", "xpos", "right", "rt"],
        &["negx", "nx", "-x", "negativex", "xneg", "left", "lf"],
        &["posy", "py", "+y", "positivey", "ypos", "top", "up"],
        &["negy", "ny", "-y", "negativey", "yneg", "bottom", "down", "dn"],
        &["posz", "pz", "+z", "positivez", "zpos", "front", "ft"],
        &["negz", "nz", "-z", "negativez", "zneg", "back", "bk"],
    ];
    let stem = path.file_stem()?.to_string_lossy().to_lowercase();
    let joined = stem.replace(['_', '-', ' '], "");
    let endings =
        FACES.iter().enumerate().flat_map(|(face, names)| names.iter().map(move |name| (face, *name)));
    let rest = |name: &str| {
        if name.starts_with(['+', '-']) { stem.strip_suffix(name) } else { joined.strip_suffix(name) }
    };
    let (face, name) = endings.filter(|(_, name)| rest(name).is_some()).max_by_key(|(_, name)| name.len())?;
    Some((face, rest(name)?.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_libraries_names_are_understood() {
        for (name, key) in [
            ("Rock058_1K-JPG_Color.jpg", Key::Texture),
            ("Metal032_2K_NormalDX.png", Key::NormalMap),
            ("metal_plate_diff_4k.jpg", Key::Texture),
            ("rough_wood_nor_gl_1k.exr", Key::NormalMap),
            ("rough_wood_disp_1k.png", Key::HeightMap),
            ("Helmet_Base_Color.1001.png", Key::Texture),
            ("Helmet_Mixed_AO.png", Key::ModulationMap),
            ("metal.png", Key::MetalnessMap),
            ("Helmet_Metallic.tga", Key::MetalnessMap),
        ] {
            assert_eq!(roles(Path::new(name)), [key], "{name}");
        }
        assert!(
            ["Rock058.png", "Metal032.png", "rough_wood.jpg"]
                .iter()
                .all(|name| roles(Path::new(name)).is_empty())
        );
        assert!(
            ["a_nor_dx_1k.png", "a_Normal_DirectX.png"].iter().all(|name| has_green_down(Path::new(name)))
        );
        assert_eq!(
            ["sky_left.png", "sky-neg-x.png", "sky_ft.png"].map(|name| cube_face(Path::new(name)).unwrap().0),
            [1, 1, 4]
        );
    }
}
