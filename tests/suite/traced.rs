//! The traced renderer against closed forms, and the techniques against it.

use crate::support::desktop::{Desktop, eventually};
use crate::support::truth::{
    self, Camera, Texture, largest_difference, pixel_centre, psnr, to_linear, to_srgb8,
};
use crate::support::{Lab, lab, labs, settings_to_toml};
use glam::{DVec2, DVec3};
use image::{Rgb, RgbImage, Rgba, RgbaImage};
use std::f64::consts::{PI, TAU};

const TRACED: &str = "renderer=traced tone-map=none";

fn scores(lab: &Lab, arguments: &str) -> Vec<f64> {
    lab.panes(arguments)
        .iter()
        .filter_map(|pane| pane["psnr_db"].as_f64())
        .collect()
}

#[test]
fn a_pixel_is_the_mean_of_level_0_over_its_area_whatever_the_filter() {
    let camera = Camera::new([0.1, 1.0, 0.0], [1.2, 0.0, -2.0], 30.0, [96, 54]);
    let image = truth::noise(32, 32);
    let texture = Texture::new(&image);
    let expected = truth::supersampled(camera.size, 24, |pixel| {
        texture.bilinear(camera.hit_ground(pixel))
    });
    for lab in labs() {
        lab.save_image("noise.png", image.clone());
        let figure = format!(
            "scene=ground texture=noise.png {TRACED} samples=256 {}",
            camera.arguments()
        );
        let traced = lab.render(&figure);
        assert!(
            psnr(&traced, &expected) > 44.0,
            "{}: {}",
            lab.driver,
            psnr(&traced, &expected)
        );
        assert_eq!(
            largest_difference(
                &traced,
                &lab.render(&format!("{figure} filter=nearest compression=bc1"))
            ),
            0
        );
    }
}

#[test]
fn in_a_furnace_a_matt_ball_returns_its_share_and_mirrors_and_glass_vanish() {
    for lab in labs() {
        lab.save_image("furnace.png", RgbImage::from_pixel(16, 8, Rgb([200; 3])));
        lab.save_solid_image("grey.png", [188; 3]);
        lab.save_solid_image("black.png", [0; 3]);
        let furnace = format!(
            "{TRACED} samples=64 environment=furnace.png backdrop=environment --size 48x48"
        );
        let matt = "scene=sphere shading=phong light=environment texture=grey.png specular-map=black.png light-intensity=1";
        let ball = lab.render(&format!("{furnace} {matt}"));
        let expected = to_srgb8(to_linear(188) * to_linear(200));
        assert!(
            (20..28).all(|x| ball[(x, 24)][0].abs_diff(expected) <= 2),
            "{}: {:?}",
            lab.driver,
            ball[(24, 24)]
        );
        for lossless in [
            "scene=torus reflection=cube",
            "scene=sphere reflection=refraction",
        ] {
            let picture = lab.render(&format!("{furnace} {lossless}"));
            let largest =
                largest_difference(&picture, &RgbImage::from_pixel(48, 48, Rgb([200; 3])));
            assert!(largest <= 2, "{}: {lossless}: {largest}", lab.driver);
        }
    }
}

#[test]
fn a_balls_shadow_is_where_the_lamp_is_hidden() {
    let (camera, lamp) = (
        Camera::new([0.0, 5.0, 4.0], [0.8, -1.0, 0.0], 40.0, [128, 96]),
        DVec3::new(-3.0, 5.0, 0.5),
    );
    let clearance = |from: DVec3, to: DVec3| from.reject_from(to - from).length() - 1.0;
    for lab in labs() {
        lab.save_solid_image("white.png", [255; 3]);
        let figure = format!(
            "scene=sphere floor=on shading=phong ambient=0 light-position=-3,5,0.5 {TRACED} samples=16"
        );
        let [lit, shadowed] = &lab.compare(
            "shadow=none,map",
            camera.size,
            &format!("{figure} {}", camera.settings()),
        )[..] else {
            panic!()
        };
        let mut counts = [0; 2];
        for (x, y, pixel) in shadowed.enumerate_pixels() {
            let ray = camera.ray(pixel_centre(x, y));
            let floor = camera.eye - ray * (camera.eye.y + 1.0) / ray.y;
            let past_ball = clearance(floor, lamp);
            if clearance(camera.eye, floor) > 0.06 && past_ball.abs() > 0.06 && floor.length() < 3.0
            {
                counts[usize::from(past_ball > 0.0)] += 1;
                let expected = if past_ball > 0.0 {
                    lit[(x, y)]
                } else {
                    Rgb([0; 3])
                };
                assert!(
                    *pixel == expected && lit[(x, y)][0] > 9,
                    "{}: {x},{y}: {pixel:?}",
                    lab.driver
                );
            }
        }
        assert!(counts[0] > 300 && counts[1] > 3000, "{counts:?}");
    }
}

#[test]
fn a_mirror_ball_shows_the_direction_that_the_law_of_reflection_gives() {
    let color = |direction: DVec3| 0.5 + 0.45 * direction;
    let sky = truth::image_from_linear([256, 128], |x, y| {
        let DVec2 { x: turn, y: tilt } =
            pixel_centre(x, y) / DVec2::new(256.0, 128.0) * DVec2::new(TAU, PI);
        color(DVec3::new(
            -turn.sin() * tilt.sin(),
            tilt.cos(),
            turn.cos() * tilt.sin(),
        ))
    });
    let camera = Camera::new([2.0, 1.0, 3.0], [0.0; 3], 36.0, [64, 64]);
    for lab in labs() {
        lab.save_image("sky.png", sky.clone());
        let ball = lab.render(&format!(
            "scene=sphere reflection=latlong environment=sky.png {TRACED} samples=16 {}",
            camera.arguments()
        ));
        let errors = ball.enumerate_pixels().filter_map(|(x, y, pixel)| {
            let (point, ray) = camera.hit_sphere(pixel_centre(x, y))?;
            Some(
                (color(ray.reflect(point)) - DVec3::from(pixel.0.map(to_linear)))
                    .abs()
                    .max_element(),
            )
        });
        let errors: Vec<_> = errors.collect();
        let largest = errors.iter().copied().fold(0.0, f64::max);
        assert!(
            errors.len() > 1500 && largest < 0.02,
            "{}: {largest}",
            lab.driver
        );
    }
}

#[test]
fn alpha_is_the_share_of_the_pixel_that_is_covered() {
    let lab = lab();
    // One texel in four is solid, in stripes that are far smaller than a pixel.
    lab.save_image(
        "stripes.png",
        RgbaImage::from_fn(256, 4, |x, _| {
            Rgba([0, 0, 0, if x % 32 < 8 { 255 } else { 0 }])
        }),
    );
    for alpha in ["test", "blend"] {
        let picture = lab.render(&format!(
            "scene=flat texture=stripes.png alpha={alpha} uv-scale=8,1 backdrop=white {TRACED} samples=1024 --size 16x16"
        ));
        let largest = largest_difference(
            &picture,
            &RgbImage::from_pixel(16, 16, Rgb([to_srgb8(0.75); 3])),
        );
        assert!(largest <= 3, "{alpha}: {largest}");
    }
}

#[test]
fn a_decal_lies_where_the_rasterizer_puts_it() {
    for lab in labs() {
        lab.save_solid_image("green.png", [0, 255, 0]);
        let drawn = lab.compare(
            "renderer=raster,traced",
            [64, 64],
            "scene=sphere decal=green.png samples=16",
        );
        let counts = [0, 1].map(|pane| {
            drawn[pane]
                .pixels()
                .filter(|pixel| pixel[1] / 3 > pixel[0].max(pixel[2]))
                .count()
        });
        assert!(
            counts[0] > 100 && counts[0].abs_diff(counts[1]) < counts[0] / 8,
            "{}: {counts:?}",
            lab.driver
        );
    }
}

/// The samples are the same on every device, so only rounding may differ.
#[test]
fn both_drivers_agree_on_paths_of_unequal_length() {
    let steps = [
        "scene=torus reflection=refraction",
        "scene=torus reflection=refraction reflectivity=0.5",
        "scene=torus reflection=cube reflectivity=0.5 shadow=map",
        "scene=torus light=environment shading=pbr",
        "scene=sphere texture=sprig alpha=test hex-tiling=on",
    ]
    .map(|settings| {
        format!(
            "[step.settings]\n{}",
            settings_to_toml(&format!(
                "{settings} renderer=traced samples=16 environment=overcast"
            ))
        )
    });
    let draw = |lab: &Lab| {
        lab.render_steps(&steps, "48x48")
            .into_iter()
            .map(|(picture, _)| image::DynamicImage::from(picture).into_rgb8())
    };
    let drawn: Vec<Vec<_>> = crate::support::two_or_more_labs()
        .iter()
        .map(|lab| draw(lab).collect())
        .collect();
    for others in &drawn[1..] {
        let found: Vec<_> = others
            .iter()
            .zip(&drawn[0])
            .map(|(a, b)| psnr(a, b))
            .collect();
        assert!(found.iter().all(|decibels| *decibels > 40.0), "{found:?}");
    }
}

#[test]
fn each_ladder_climbs_towards_the_truth() {
    let lab = lab();
    for (preset, rungs) in crate::support::one_in(
        2,
        1,
        [
            ("relief-scores", &[0, 1, 3, 4][..]),
            ("reflection-scores", &[0, 1]),
            ("shadow-scores", &[0, 1, 2]),
            ("alpha-scores", &[0, 3]),
            ("lightmap-scores", &[0, 1, 2]),
        ],
    ) {
        let found = scores(&lab, &format!("--preset {preset} --size 320x180"));
        println!("{preset}: {found:.1?}");
        assert!(
            rungs.windows(2).all(|pair| found[pair[0]] < found[pair[1]]),
            "{preset}: {found:?}"
        );
    }
}

#[test]
fn far_bumps_keep_their_glitter_with_lean_and_with_shading_first() {
    let panes = lab().panes("--preset far-bumps --size 960x540");
    let found = [0, 1, 2, 3].map(|pane| panes[pane]["psnr_db"].as_f64().unwrap());
    println!("plain, Toksvig, LEAN, shaded first: {found:.1?}");
    assert!(
        found[1] > found[0]
            && found[2] > found[1]
            && found[2] > found[0] + 6.0
            && found[3] > found[0],
        "{found:?}"
    );
    let plotted = panes[5]["numbers"]["psnr_db"].as_array().unwrap();
    assert!(
        found
            .iter()
            .zip(plotted)
            .all(|(measured, point)| (measured - point.as_f64().unwrap()).abs() < 0.01)
    );
}

#[test]
fn the_default_measure_is_the_filters_and_a_look_with_no_truth_says_so() {
    let lab = lab();
    let figure = "scene=wall texture=cobbles relief=normal filter=reference samples=16 --measure --size 96x54";
    let [as_released, traced] =
        ["", "measure-against=traced"].map(|rest| lab.panes(&format!("{figure} {rest}")));
    assert!(
        as_released[0]["flip"] == 0.0 && traced[0]["flip"].as_f64().unwrap() > 0.02,
        "{as_released:?} {traced:?}"
    );
    for look in ["shading=toon", "reflection=matcap"] {
        let report = lab.succeed(&format!(
            "render scene=sphere {look} renderer=traced --json --size 64x64 -o out.png"
        ));
        assert!(report.contains("Not traced"), "{report}");
    }
}

#[test]
fn the_window_converges_to_what_render_draws_while_r_is_held() {
    let lab = lab();
    let figure = "scene=sphere floor=on shadow=map shadow-resolution=32 samples=64 --size 400x300";
    let mut desktop =
        Desktop::new(&lab).launch(&format!("{figure} measure-against=traced --no-labels"));
    for (key, renderer) in [("keydown", "traced"), ("keyup", "raster")] {
        desktop.xdotool(&format!("{key} r"));
        let mut drawn = RgbImage::new(0, 0);
        eventually(renderer, || {
            let shown = desktop.screenshot();
            if drawn.dimensions() != shown.dimensions() {
                drawn = lab.render(&format!(
                    "{figure} renderer={renderer} --size {}x{}",
                    shown.width(),
                    shown.height()
                ));
            }
            (truth::fraction_differing(&shown, &drawn, 1) < 0.002).then_some(())
        });
    }
    desktop.quit();
}

/// Mirrors alone are traced in one pass. With a trace of their own colour, each bounce takes a pass.
#[test]
fn two_mirrors_show_each_other_alike_in_one_pass_and_in_many() {
    for lab in crate::support::labs_with_debians_lavapipe() {
        lab.write("corner.mtl", "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 1 0\n");
        let corner = "mtllib corner.mtl\nv 0 -1 0\nv 0 1 0\nv -1 1 1.3\nv -1 -1 1.3\nv 1 1 1.3\nv 1 -1 1.3\n\
            usemtl a\nf 1 2 3 4\nusemtl b\nf 2 1 6 5\n";
        lab.write("corner.obj", corner);
        let figure = "mesh=corner.obj reflection=cube renderer=traced samples=4 eye=0.2,0.3,4 target=0,0,0 fov=30";
        let drawn = lab.compare("reflectivity=1,0.999", [64, 48], figure);
        let one_bounce = lab.render(&format!("{figure} renderer=raster --size 64x48"));
        let [alike, unlike] = [&drawn[1], &one_bounce].map(|other| psnr(&drawn[0], other));
        assert!(
            alike > 45.0 && unlike < 25.0,
            "{}: {alike} dB, {unlike} dB",
            lab.driver
        );
    }
}
