//! A GLSL file for each stage of the pipeline, and the grading of a class's files.

use crate::support::desktop::Desktop;
use crate::support::truth::fraction_differing;
use crate::support::{Lab, lab, one_in};

/// An answer to each exercise but the filter's, and the score that docs/exercise.md promises for it.
const SOLUTIONS: [(&str, f64, &str); 5] = [
    (
        "projector",
        50.0,
        "vec2 projector_custom(vec3 point, vec3 normal) {
            return vec2(0.5 + atan(point.x, point.z) / (2.0 * PI), acos(normalize(point).y) / PI);
        }",
    ),
    (
        "relief",
        28.0,
        "void relief_custom(inout Footprint footprint, inout Surface surface) {
            ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
            float depth = 0.0, stride = 1.0 / float(settings.relief_steps), before = clearance(ray, 0.0);
            for (int layer = 0; layer < settings.relief_steps && before > 0.0; layer++) {
                float after = clearance(ray, depth + stride);
                depth += after > 0.0 ? stride : stride * before / (before - after);
                before = after;
            }
            land_and_shadow(ray, depth, footprint, surface);
        }",
    ),
    (
        "reflection",
        26.0,
        "vec3 reflection_custom(Surface surface) {
            return environment_radiance(reflect(-surface.to_eye, surface.normal));
        }",
    ),
    (
        "shading",
        40.0,
        "vec3 shading_custom(Surface surface, Material material) {
            Light light = incoming_light(surface);
            vec3 diffuse = material.color * (1.0 - material.metalness);
            vec3 f0 = mix(0.04 * material.specular, material.color, material.metalness);
            vec3 h = normalize(light.direction + surface.to_eye);
            float a2 = pow(material.roughness, 4.0), nh = max(dot(surface.normal, h), 0.0);
            float nl = facing(surface, light), nv = max(dot(surface.normal, surface.to_eye), 1e-3);
            float d = a2 / pow(nh * nh * (a2 - 1.0) + 1.0, 2.0);
            float v = 1.0 / ((nl + sqrt(a2 + (1.0 - a2) * nl * nl)) * (nv + sqrt(a2 + (1.0 - a2) * nv * nv)));
            vec3 f = mix(f0, vec3(1), pow(1.0 - max(dot(h, surface.to_eye), 0.0), 5.0));
            vec3 direct = light.irradiance * nl * (diffuse * (1.0 - f) + d * v * f);
            vec3 ambient = diffuse * (1.0 - f0) * diffuse_ambient(surface)
                         + f0 * glossy_ambient(surface, material.roughness);
            return (direct + ambient) * material.modulation + material.emission;
        }",
    ),
    (
        "pattern",
        28.0,
        "vec4 pattern_custom(Place place) {
            vec3 point = place.point * settings.frequency;
            vec3 width = max(sqrt(place.per_x * place.per_x + place.per_y * place.per_y) * settings.frequency, 1e-3);
            vec3 wave = (abs(mod(point - width / 2.0, 2.0) - 1.0) - abs(mod(point + width / 2.0, 2.0) - 1.0)) / width;
            pattern_height = 0.5 + 0.5 * wave.x * wave.y;
            return vec4(vec3(pattern_height), 1);
        }",
    ),
];

/// Writes the solution of each exercise to a file named after its stage, such as `filter.glsl`.
pub fn write_solutions(lab: &Lab) {
    SOLUTIONS
        .iter()
        .for_each(|(stage, _, source)| lab.write(&format!("{stage}.glsl"), source));
}

fn rows(text: &str) -> Vec<Vec<String>> {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    assert_eq!(
        reader.headers().unwrap(),
        vec!["file", "status", "psnr_db", "flip", "ms"]
    );
    reader
        .records()
        .map(|row| row.unwrap().iter().map(String::from).collect())
        .collect()
}

#[test]
fn each_starter_compiles_and_each_exercise_can_be_solved() {
    let lab = lab();
    write_solutions(&lab);
    for (stage, promised, _) in one_in(2, 1, SOLUTIONS) {
        lab.write("starter.glsl", lab.succeed(&format!("generate {stage}")));
        let rows = rows(&lab.succeed(&format!(
            "grade {stage} starter.glsl {stage}.glsl --validate --time-limit 300"
        )));
        assert!(rows.iter().all(|row| row[1] == "ok"), "{rows:?}");
        let [starter, solved] = [0, 1].map(|row| rows[row][2].parse::<f64>().unwrap());
        println!("{stage}: from {starter} to {solved} dB");
        assert!(
            solved >= promised && starter < solved - 4.0,
            "{stage}: {rows:?}"
        );
    }
}

#[test]
fn a_file_that_fails_or_hangs_gets_a_row_and_a_name_stays_text() {
    let lab = lab();
    let filter =
        |body: &str| format!("vec4 filter_custom(sampler2D map, Footprint at) {{\n{body}\n}}");
    lab.write("broken.glsl", filter("return colour;"));
    lab.write(
        "=1+1,\"x\".glsl",
        filter("return tap(map, at.uv, 0.0, 1.0);"),
    );
    let output = lab
        .command("grade filter --time-limit 300 broken.glsl absent.glsl")
        .arg("=1+1,\"x\".glsl")
        .output();
    let found = rows(&String::from_utf8(output.unwrap().stdout).unwrap());
    assert!(
        found[0][1].contains("broken.glsl:2") && found[0][2].is_empty(),
        "{found:?}"
    );
    assert!(
        found[1][1].starts_with("failed") && found[2][..2] == ["'=1+1,\"x\".glsl", "ok"],
        "{found:?}"
    );

    lab.write("endless.glsl", filter("while (true) {}\nreturn vec4(0);"));
    let found = rows(&lab.succeed("grade filter endless.glsl --time-limit 300"));
    assert!(
        found[0][1].starts_with("failed: endless.glsl:2: error: this loop was stopped"),
        "{found:?}"
    );

    // This stays within the budget of a loop, and still takes minutes for a picture.
    lab.write(
        "slow.glsl",
        filter("vec4 sum = vec4(0); for (int n = 0; n < 16000; n++) sum += tap(map, at.uv + sum.xy, 0.0, 1.0); return sum;"),
    );
    let found = rows(&lab.succeed("grade filter slow.glsl slow.glsl --time-limit 1"));
    assert!(
        found.len() == 2 && found.iter().all(|row| row[1] == "timed out after 1 s"),
        "{found:?}"
    );
    assert!(
        lab.fail(2, "grade releif broken.glsl")
            .contains("did you mean \"relief\"")
    );
}

#[test]
fn the_stages_of_several_files_combine_and_a_mistake_names_its_own_file() {
    let lab = lab();
    write_solutions(&lab);
    let figure = "scene=sphere texture=cobbles relief-steps=16 reflectivity=0.3 --size 120x90";
    let bundled = lab.render(&format!("{figure} projector=spherical reflection=cube"));
    let custom = lab.render(&format!(
        "{figure} projector=projector.glsl reflection=reflection.glsl"
    ));
    assert!(
        fraction_differing(&custom, &bundled, 24) < 0.02,
        "{}",
        fraction_differing(&custom, &bundled, 24)
    );
    lab.write(
        "wrong.glsl",
        "\n\nvec3 shading_custom(Surface surface, Material material) { return oops; }",
    );
    let said = lab.fail(
        1,
        &format!("render {figure} relief=relief.glsl shading=wrong.glsl -o out.png"),
    );
    assert!(
        said.contains("wrong.glsl:3: error: 'oops'") && !said.contains("relief.glsl"),
        "{said}"
    );
    assert!(
        lab.fail(1, "render pattern=relief.glsl -o out.png")
            .contains("must define vec4 pattern_custom")
    );
}

#[test]
fn a_file_that_does_not_compile_at_launch_opens_the_window_and_can_be_mended() {
    let lab = lab();
    let pattern =
        |value: &str| format!("vec4 pattern_custom(Place place) {{\n    return {value};\n}}");
    lab.write("mine.glsl", pattern("oops"));
    let mut desktop =
        Desktop::new(&lab).launch("scene=flat pattern=mine.glsl --size 500x400 --no-labels");
    desktop.wait_for_log("mine.glsl:2: error");
    lab.write("mine.glsl", pattern("vec4(0, 1, 0, 1)"));
    desktop.wait_for_coverage([0, 255, 0], 0.9);
    desktop.quit();
}
