//! Reads `shaders/common/inputs.glsl`, and numbers its bindings for GLSL and for Rust alike.

use crate::names::camel;

const SOURCE: &str = include_str!("../shaders/common/inputs.glsl");
/// The three uniform blocks come first.
const FIRST: usize = 3;

pub struct Input {
    /// With its size, if it is an array.
    glsl_type: String,
    pub name: &'static str,
    /// The setting that its image is made from.
    pub from: Option<&'static str>,
}

pub fn declared() -> impl Iterator<Item = Input> {
    SOURCE.lines().filter_map(|line| {
        let (declaration, remark) = line.split_once(") uniform ")?.1.split_once(';')?;
        let (glsl_type, name) = declaration.split_once(' ')?;
        let (name, size) = name.split_at(name.find('[').unwrap_or(name.len()));
        Some(Input {
            glsl_type: format!("{glsl_type}{size}"),
            name,
            from: remark.trim().strip_prefix("// from "),
        })
    })
}

/// `<bindings>`: `AT_NAME` for each, and `AT_END` for the first number that is free.
pub fn glsl() -> String {
    let names = declared().map(|input| input.name).chain(["end"]);
    names
        .zip(FIRST..)
        .map(|(name, binding)| format!("#define AT_{} {binding}\n", name.to_uppercase()))
        .collect()
}

pub fn rust() -> String {
    let variants: String = declared().map(|input| camel(input.name) + ",").collect();
    let types: Vec<_> = declared().map(|input| input.glsl_type).collect();
    format!(
        "#[derive(Clone, Copy, Debug, PartialEq, Eq)]\npub enum Input {{{variants}}}\npub const INPUT_TYPES: &[&str] = &{types:?};\n"
    )
}
