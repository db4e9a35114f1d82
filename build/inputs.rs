//! Numbers the bindings of `shaders/common/inputs.glsl`, for GLSL and for Rust alike.

const SOURCE: &str = include_str!("../shaders/common/inputs.glsl");
/// The three uniform blocks come first.
const FIRST: usize = 3;

/// Each one's GLSL type and name.
fn declared() -> impl Iterator<Item = (&'static str, &'static str)> {
    SOURCE.lines().filter_map(|line| line.split_once(") uniform ")?.1.split(';').next()?.split_once(' '))
}

/// `<bindings>`: `AT_NAME` for each, and `AT_END` for the first number that is free.
pub fn glsl() -> String {
    let names = declared().map(|(_, name)| name).chain(["end"]);
    names
        .zip(FIRST..)
        .map(|(name, binding)| format!("#define AT_{} {binding}\n", name.to_uppercase()))
        .collect()
}

pub fn rust() -> String {
    let camel =
        |name: &str| name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect::<String>();
    let variants: String = declared().map(|(_, name)| camel(name) + ",").collect();
    let types: Vec<_> = declared().map(|(glsl_type, _)| glsl_type).collect();
    format!(
        "#[derive(Clone, Copy, Debug, PartialEq, Eq)]\npub enum Input {{{variants}}}\npub const INPUT_TYPES: &[&str] = &{types:?};\n"
    )
}
