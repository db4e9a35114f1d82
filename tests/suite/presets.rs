//! Every bundled figure and scene draws.

use crate::support::{lab, labs};
use std::collections::HashSet;

#[test]
fn every_preset_draws_with_no_warning() {
    for lab in labs() {
        for preset in lab.names("presets") {
            let output = lab.run(&format!("render --validate --preset {preset} --size 256x144 -o out.png"));
            let said = String::from_utf8_lossy(&output.stderr);
            assert!(
                output.status.success() && !said.contains("no effect"),
                "{} {preset}: {said}",
                lab.driver
            );
            assert!(lab.open("out.png").pixels().collect::<HashSet<_>>().len() > 16, "{preset} is blank");
        }
    }
}

#[test]
fn the_five_techniques_differ_in_every_lit_scene() {
    let lab = lab();
    for scene in ["room", "wall", "cube", "sphere", "cylinder", "torus"] {
        let drawn = lab.compare(
            "technique=color,normal,parallax-occlusion,cube-environment,projected-light",
            [160, 120],
            &format!("scene={scene} fov=15"),
        );
        for (index, one) in drawn.iter().enumerate() {
            for other in &drawn[..index] {
                assert!(crate::support::truth::share_differing(one, other, 8) > 0.02, "{scene} {index}");
            }
        }
    }
}
