//! Exports, as programs that we did not write read them.

use crate::support::truth::{checker, largest_difference, psnr};
use crate::support::{Lab, lab};
use image::AnimationDecoder;
use serde_json::json;
use std::io::Write;

const AWKWARD: &str = r"</a:t> & (x) _x0041_ \ λ₂ ≤ moiré";

fn lab_with_lesson() -> Lab {
    let lab = lab();
    lab.save_image("own/my café.png", checker(16, 4));
    lab.write(
        "talk.toml",
        format!(
            "# Mine\ntitle = 'Talk'\n[[step]]\ntitle = '{AWKWARD}'\ncaption = 'Look {AWKWARD}'\nformula = 'ρ = 2 texels'\n\
             notes = \"A secret.\\nAnd <more>.\"\n[step.settings]\nscene = 'ground'\ntexture = 'own/my café.png'\n\
             [[step.mark]]\nkind = 'arrow'\nfrom = [0.2, 0.2]\nto = [0.5, 0.6]\ntext = 'here'\n\
             [[step]]\ntitle = 'Round'\n[step.settings]\nscene = 'cube'\norbit = 90\n"
        ),
    );
    lab
}

#[test]
fn powerpoint_gets_words_in_placeholders_notes_exact_pixels_and_a_loop() {
    let lab = lab_with_lesson();
    lab.succeed("deck talk.toml --validate --size 200x150 --frames 5 -o talk.pptx");
    let slides = lab.read_pptx("talk.pptx");
    assert_eq!(
        [&slides[0]["title"], &slides[1]["title"]],
        [AWKWARD, "Round"]
    );
    assert_eq!(
        slides[0]["words"],
        json!([format!("Look {AWKWARD}"), "ρ = 2 texels"])
    );
    assert_eq!(slides[0]["notes"], "A secret.\nAnd <more>.");
    assert!(
        slides[0]["alternative"]
            .as_str()
            .unwrap()
            .ends_with("Trilinear; here")
    );
    assert!((slides[0]["shape"].as_f64().unwrap() - 4.0 / 3.0).abs() < 1e-4);
    // The mark is a shape of its own, so it is not in the picture.
    assert!(
        slides[0]["shapes"]
            .as_array()
            .unwrap()
            .contains(&json!("Arrow"))
    );
    lab.write(
        "plain.toml",
        "settings = { scene = 'ground', texture = 'own/my café.png' }",
    );
    lab.succeed("render plain.toml --size 200x150 -o still.png");
    assert_eq!(
        largest_difference(&lab.open_image("slide-1.png"), &lab.open_image("still.png")),
        0
    );

    let gif = std::fs::read(lab.path("slide-2.gif")).unwrap();
    assert!(
        gif.windows(15)
            .any(|bytes| bytes == b"NETSCAPE2.0\x03\x01\0\0"),
        "it loops for ever"
    );
    let frames = image::codecs::gif::GifDecoder::new(std::io::Cursor::new(gif))
        .unwrap()
        .into_frames();
    let frames = frames.collect_frames().unwrap();
    assert!(frames.len() == 5 && frames[0].buffer() != frames[1].buffer());
}

#[test]
fn a_pdf_has_text_bookmarks_and_exact_pixels_and_a_page_moves() {
    let lab = lab_with_lesson();
    lab.succeed("deck talk.toml --validate --size 200x150 -o talk.pdf");
    let text = lab.run_tool("pdftotext", &["talk.pdf", "-"]);
    assert!(
        text.contains(&format!("Look {AWKWARD}"))
            && text.contains("ρ = 2 texels")
            && !text.contains("secret"),
        "{text}"
    );
    assert!(
        lab.run_tool("pdftohtml", &["-xml", "-i", "-stdout", "talk.pdf"])
            .contains("<item page=\"2\">Round</item>")
    );
    lab.run_tool("pdfimages", &["-png", "talk.pdf", "image"]);
    lab.succeed("render talk.toml --size 200x150 -o still.png");
    assert_eq!(
        largest_difference(
            &lab.open_image("image-000.png"),
            &lab.open_image("still.png")
        ),
        0
    );

    lab.succeed("deck talk.toml --size 64x36 --frames 3 -o page");
    let page = lab.read("page/index.html");
    let frames = page
        .split("src=\"data:image/png;base64,")
        .skip(1)
        .map(|rest| {
            let bytes = base64::Engine::decode(
                &base64::prelude::BASE64_STANDARD,
                rest.split('"').next().unwrap(),
            )
            .unwrap();
            assert!(!bytes.windows(6).any(|bytes| bytes == b"secret"));
            let reader = png::Decoder::new(std::io::Cursor::new(bytes))
                .read_info()
                .unwrap();
            reader
                .info()
                .animation_control
                .map(|control| (control.num_frames, control.num_plays))
        });
    assert_eq!(frames.collect::<Vec<_>>(), [None, Some((3, 0))]);
}

#[test]
fn a_zip_draws_the_same_where_none_of_its_files_are() {
    let (home, elsewhere) = (lab_with_lesson(), lab());
    home.save_solid_image("model/maps/red.png", [200, 0, 0]);
    home.save_solid_image("other/my café.png", [0, 0, 200]);
    home.write("model/a.mtl", "newmtl red\nmap_Kd maps/red.png\n");
    home.write(
        "model/a.obj",
        "mtllib a.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n",
    );
    let more = "[[step]]\n[step.settings]\nmesh = 'model/a.obj'\n[[step]]\n[step.settings]\nscene = 'flat'\ntexture = 'other/my café.png'";
    home.write("talk.toml", home.read("talk.toml") + more);
    home.succeed(&format!(
        "deck talk.toml -o {}",
        elsewhere.path("talk.zip").display()
    ));
    let expected = [1, 3, 4].map(|step| {
        (
            step,
            home.render(&format!("talk.toml --step {step} --size 96x54")),
        )
    });
    drop(home);
    for (step, picture) in expected {
        assert_eq!(
            largest_difference(
                &elsewhere.render(&format!("talk.zip --step {step} --size 96x54")),
                &picture
            ),
            0
        );
    }
    let read = "import zipfile; print(zipfile.ZipFile('talk.zip').read('lesson.toml').decode())";
    assert!(
        elsewhere
            .run_tool("python3", &["-c", read])
            .starts_with("# Mine\n")
    );
}

#[test]
fn a_zip_writes_nothing_outside_its_folder() {
    let lab = lab();
    let mut zip = zip::ZipWriter::new(std::fs::File::create(lab.path("bad.zip")).unwrap());
    for name in ["lesson.toml", "../../../../escaped.toml"] {
        zip.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(b"format = 1").unwrap();
    }
    zip.finish().unwrap();
    assert!(lab.fail(1, "render bad.zip -o out.png").contains("outside"));
    assert!(!lab.path("escaped.toml").exists());
}

#[test]
fn a_video_has_its_frames_and_their_colours_or_says_what_it_needs() {
    let (lab, arguments) = (
        lab(),
        "render scene=cube orbit=90 --no-labels --size 161x90 --frames 6 --fps 12",
    );
    lab.succeed(&format!("{arguments} --validate -o clip.mp4"));
    let entries = "stream=width,height,pix_fmt,r_frame_rate,nb_frames";
    let found = lab.run_tool(
        "ffprobe",
        &[
            "-v",
            "error",
            "-show_entries",
            entries,
            "-of",
            "csv=p=0",
            "clip.mp4",
        ],
    );
    assert_eq!(found.trim(), "162,90,yuv420p,12/1,6");
    let entries = "stream=codec_name,color_range,color_space,color_transfer,color_primaries";
    let found = lab.run_tool(
        "ffprobe",
        &[
            "-v",
            "error",
            "-show_entries",
            entries,
            "-of",
            "csv=p=0",
            "clip.mp4",
        ],
    );
    assert_eq!(found.trim(), "h264,tv,bt709,iec61966-2-1,bt709");
    lab.run_tool(
        "ffmpeg",
        &[
            "-i",
            "clip.mp4",
            "-vf",
            "format=rgb24,crop=161:90:0:0",
            "seen-%d.png",
        ],
    );
    lab.succeed(&format!("{arguments} -o drawn-%d.png"));
    let likeness = psnr(
        &lab.open_image("seen-6.png"),
        &lab.open_image("drawn-6.png"),
    );
    assert!(likeness > 30.0, "{likeness}");

    let lab = lab.without_tools();
    assert!(
        lab.fail(1, &format!("{arguments} -o none.mp4"))
            .contains("needs ffmpeg")
            && !lab.path("none.mp4").exists()
    );
}

#[test]
fn an_ffmpeg_without_h264_still_makes_a_video_and_is_warned_of() {
    let lab = lab();
    let real = lab.run_tool("sh", &["-c", "command -v ffmpeg"]);
    lab.write_script(
        "bin/ffmpeg",
        &format!(
            "case \"$*\" in *264*) exit 1;; esac\nexec {} \"$@\"",
            real.trim()
        ),
    );
    let lab = lab.without_tools();
    let output = lab.run("render scene=flat uv-velocity=0.1 --frames 2 --size 32x32 -o clip.mp4");
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.success() && said.contains("warning: this ffmpeg has no H.264 encoder"),
        "{said}"
    );
    let found = lab.run_tool(
        "ffprobe",
        &[
            "-v",
            "error",
            "-show_entries",
            "stream=codec_name",
            "-of",
            "csv=p=0",
            "clip.mp4",
        ],
    );
    assert_eq!(found.trim(), "mpeg4");
}

#[test]
fn marks_lie_where_they_are_put_and_words_go_below_the_picture() {
    let lab = lab();
    lab.save_solid_image("black.png", [0; 3]);
    let mark = |kind, from, to| {
        format!("[[mark]]\nkind = '{kind}'\nfrom = {from}\nto = {to}\ncolor = '#00ff00'\n")
    };
    let marks = [
        mark("box", "[0.1, 0.1]", "[0.3, 0.5]"),
        mark("ellipse", "[0.5, 0.1]", "[0.9, 0.5]"),
        mark("arrow", "[0.1, 0.8]", "[0.9, 0.8]"),
    ];
    lab.write(
        "a.toml",
        format!(
            "title = 'Three marks'\n[settings]\nscene = 'flat'\ntexture = 'black.png'\n{}",
            marks.concat()
        ),
    );
    let plain = lab.render("a.toml --size 1000x500");
    let is_green = |at: (u32, u32)| plain[at].0 == [0, 255, 0];
    assert!(
        [
            (100, 150),
            (299, 60),
            (700, 50),
            (899, 150),
            (500, 400),
            (880, 400)
        ]
        .into_iter()
        .all(is_green)
    );
    assert!(
        ![(200, 150), (700, 150), (505, 55), (950, 400)]
            .into_iter()
            .any(is_green)
    );
    assert_eq!(
        largest_difference(&lab.render("out.png"), &plain),
        0,
        "a capture carries them"
    );

    let worded = lab.render("a.toml --size 1000x500 --with-text");
    assert!(worded.height() > 520 && worded.as_raw().starts_with(plain.as_raw()));
    assert!(
        worded.as_raw()[plain.len()..]
            .iter()
            .any(|code| *code > 200)
    );
    lab.succeed("render a.toml --size 1000x500 --with-text -o a.svg");
    assert!(
        lab.read("a.svg").contains(">Three marks</text>") && lab.read("a.svg").contains("#00ff00")
    );
    lab.write("a.toml", mark("star", "[0, 0]", "[1, 1]"));
    assert!(lab.fail(2, "render a.toml -o out.png").contains("line 2"));
}
