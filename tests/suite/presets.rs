//! The bundled scenes. `lessons.rs` draws every preset.

use crate::support::lab;

#[test]
fn the_five_techniques_differ_in_every_lit_scene() {
    let lab = lab();
    for scene in ["room", "wall", "cube", "sphere", "cylinder", "torus"] {
        let drawn = lab.compare(
            "technique=color,normal,parallax-occlusion,cube-environment,projected-light",
            [160, 120],
            &format!("scene={scene} fov=15 environment=lantern shadow=none"),
        );
        for (index, one) in drawn.iter().enumerate() {
            for other in &drawn[..index] {
                assert!(
                    crate::support::truth::fraction_differing(one, other, 8) > 0.02,
                    "{scene} {index}"
                );
            }
        }
    }
}

/// The first minute with the program: each key must change the opening picture plainly.
#[test]
fn the_opening_preset_changes_plainly_with_each_technique_and_with_the_filter() {
    let lab = lab();
    let first = &lab.listed_names("presets")[0];
    let draw = |change: &str| lab.render(&format!("--preset {first} {change} --size 640x360"));
    let techniques = "color normal parallax-occlusion cube-environment projected-light".split(' ');
    let mut pictures: Vec<_> = techniques
        .map(|name| draw(&format!("technique={name}")))
        .collect();
    pictures.push(draw("filter=nearest"));
    // A change of 24 in an 8-bit value is easy to see, even from a projector.
    for (index, one) in pictures.iter().enumerate() {
        for other in &pictures[..index] {
            let changed = crate::support::truth::fraction_differing(one, other, 24);
            assert!(changed > 0.08, "picture {index}: {changed}");
        }
    }
}

#[test]
fn the_label_of_a_lone_picture_names_its_address_mode() {
    let lab = lab();
    let label = |change: &str| lab.labels(&format!("scene=flat uv-scale=3 {change} --size 16x16"));
    assert_eq!(label(""), ["Trilinear"]);
    assert_eq!(label("address=mirror"), ["Mirror · Trilinear"]);
    assert_eq!(
        label("address-u=mirror address-v=clamp"),
        ["Mirror in u, clamp in v · Trilinear"]
    );
    assert_eq!(
        label("--compare filter=trilinear,nearest --compare address=repeat,mirror"),
        ["Trilinear · Repeat", "Nearest · Mirror"]
    );
}
