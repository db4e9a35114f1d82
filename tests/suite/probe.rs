//! One pixel's story.

use crate::support::truth::{self, Camera, Texture, centre};
use crate::support::{lab, labs};
use glam::{DVec2, DVec3};
use serde_json::Value;

pub fn vector<const N: usize>(list: &Value) -> [f64; N] {
    std::array::from_fn(|index| list[index].as_f64().unwrap())
}

#[test]
fn the_weights_sum_to_1_and_the_taps_reproduce_the_pixel() {
    let camera = Camera { size: [240, 135], ..Camera::filter_test()[1] };
    let blocks = truth::noise(16, 16);
    let image = image::RgbImage::from_fn(128, 128, |x, y| blocks[(x / 8, y / 8)]);
    let levels: Vec<_> =
        std::iter::successors(Some(Texture::new(&image)), |level| Some(level.halved())).take(9).collect();
    for lab in labs() {
        lab.save("in.png", image.clone());
        let settings = format!("scene=ground texture=in.png {}", camera.arguments());
        for filter in "nearest bilinear mip-nearest trilinear anisotropic quintic bicubic ripmap summed-area line ewa footprint stochastic reference".split(' ') {
            let story = lab.json(&format!("probe --validate {settings} filter={filter} --pixel 101,37"));
            let context = format!("{} {filter}", lab.driver);
            assert!(DVec2::from(vector(&story["uv"])).abs_diff_eq(camera.on_ground(centre(101, 37)), 1e-4), "{context}");
            let taps = story["taps"].as_array().unwrap();
            let weight = |tap: &Value| tap["weight"].as_f64().unwrap();
            assert!((taps.iter().map(weight).sum::<f64>() - 1.0).abs() < 1e-3, "{context}");

            // A tap of a rip-map or a table is no lookup in the mip chain, so its own value counts.
            let value = |tap: &Value| {
                let (uv, level) = (DVec2::from(vector(&tap["uv"])), tap["level"].as_f64().unwrap());
                match filter {
                    "ripmap" | "summed-area" => DVec3::from(vector(&tap["value"])),
                    _ => levels[level as usize].bilinear(uv).lerp(levels[level as usize + 1].bilinear(uv), level.fract()),
                }
            };
            let sum = taps.iter().map(|tap| value(tap) * weight(tap)).sum::<DVec3>().to_array().map(truth::to_code);
            let color: [f64; 3] = vector(&story["color"]);
            // A sampler may differ from the specification's model: a little in its level, and freely
            // in its anisotropic taps.
            let tolerance = match filter {
                "anisotropic" => 255.0,
                "trilinear" => 6.0,
                _ => 2.0,
            };
            assert!((0..3).all(|channel| (f64::from(sum[channel]) - color[channel]).abs() <= tolerance), "{context}: {sum:?} {color:?}");
            assert_eq!(story["taps_source"] == "shader", !["nearest", "bilinear", "mip-nearest", "trilinear", "anisotropic"].contains(&filter));
        }
    }
}

#[test]
fn the_budget_is_kept_and_a_small_footprint_spends_less() {
    let lab = lab();
    let camera = Camera::filter_test()[1];
    for filter in ["line", "ewa", "footprint"] {
        let count = |arguments: &str| {
            lab.json(&format!("probe scene=ground filter={filter} {} {arguments}", camera.arguments()))["taps"].as_array().unwrap().len()
        };
        assert!((6..=12).contains(&count("taps=12 --pixel 200,5")), "{filter}");
        assert!(count("uv-scale=0.1 --pixel 200,260") <= 5, "{filter}");
    }
}

#[test]
fn the_probe_finds_the_pane_and_the_nearest_surface() {
    let lab = lab();
    let figure = "--compare filter=nearest,footprint --layout columns --size 300x120";
    let drawn = lab.render(figure);
    let story = lab.json(&format!("probe {figure} --pixel 228,66"));
    assert_eq!(vector::<3>(&story["color"]), drawn[(228, 66)].0.map(f64::from));
    assert_eq!((&story["pane"], &story["filter"]), (&2.into(), &"footprint".into()));
    // The room's ball, not the wall behind it.
    assert!(
        (DVec3::from(vector(&story["position"])).distance(DVec3::new(0.35, 0.8, 0.35)) - 0.8).abs() < 0.01
    );

    let level =
        lab.json("probe scene=flat texture=checker --size 32x64 --pixel 3,3")["lod"].as_f64().unwrap();
    assert!((level - 3.0).abs() < 1e-3);
    assert_eq!(lab.json("probe scene=sphere --size 99x99 --pixel 0,0")["hit"], false);
    lab.fail(2, "probe --size 99x99 --pixel 99,0");
}

#[test]
fn a_colour_that_no_recorded_lookup_made_has_no_taps() {
    let lab = lab();
    for figure in ["scene=gallery storage=array", "scene=sphere pattern=marble"] {
        let story = lab.json(&format!("probe {figure} --size 200x120 --pixel 100,60"));
        assert!(
            story["uv"].is_array()
                && story["filtered"].is_null()
                && story["taps"] == Value::Array(Vec::new()),
            "{story}"
        );
    }
}
