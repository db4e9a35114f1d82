//! Slides as SVG, and the size of their text, which an SVG states.

use crate::support::lab;
use crate::support::truth::psnr;
use std::process::Command;

#[test]
fn another_program_draws_the_svg_as_we_draw_the_png_and_its_text_stays_text() {
    let lab = lab();
    lab.write("a.toml", "preset = 'bilinear-weights'\ntitle = '</svg>'\n[settings]\nlabel = '<b> & λ₂'");
    lab.succeed("render a.toml --validate --size 960x540 -o a.png");
    lab.succeed("render a.toml --validate --size 960x540 -o a.svg");
    let drawn =
        Command::new("rsvg-convert").arg(lab.path("a.svg")).output().expect("scripts/test installs it");
    let likeness = psnr(&image::load_from_memory(&drawn.stdout).unwrap().into_rgb8(), &lab.open("a.png"));
    assert!(likeness > 30.0, "{likeness}");
    let text = std::fs::read_to_string(lab.path("a.svg")).unwrap();
    assert!(text.contains(">&lt;b&gt; &amp; λ₂</text>") && text.contains(">top = mix(a, b, s)</text>"));
}

#[test]
fn no_text_is_smaller_than_a_45th_of_the_slide() {
    let lab = lab();
    let crowded = "trilinear bc1-block cone-march cube-lookup address-chart mip-chain unwrap mip-seams shadow-map \
        magnification alpha-levels cube-directions environment-maps";
    for preset in crowded.split_whitespace() {
        lab.succeed(&format!("render --preset {preset} --size 800x450 -o a.svg"));
        let text = std::fs::read_to_string(lab.path("a.svg")).unwrap();
        let sizes =
            text.split("font-size=\"").skip(1).map(|rest| rest.split('"').next().unwrap().parse().unwrap());
        let least = sizes.reduce(f64::min).unwrap();
        assert!(least >= 10.0, "{preset}: {least}");
    }
}
