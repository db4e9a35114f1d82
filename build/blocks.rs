//! Makes a Rust struct for each uniform block in the shaders: `uniform Pane` gives `PaneBlock`,
//! whose `bytes` method lays it out by the std140 rules.

use std::error::Error;
use std::fs;
use std::path::Path;

/// The Rust type, size and alignment of a GLSL type.
fn describe(glsl_type: &str) -> Option<(&'static str, usize, usize)> {
    Some(match glsl_type {
        "bool" => ("bool", 4, 4),
        "int" => ("i32", 4, 4),
        "float" => ("f32", 4, 4),
        "vec2" => ("glam::Vec2", 8, 8),
        "vec3" => ("glam::Vec3", 12, 16),
        "vec4" => ("glam::Vec4", 16, 16),
        "mat4" => ("glam::Mat4", 64, 16),
        _ => return None,
    })
}

fn rust_struct(name: &str, body: &str) -> Result<String, String> {
    let (mut fields, mut writes, mut end) = (String::new(), String::new(), 0_usize);
    for member in body.lines().filter_map(|line| line.split("//").next()?.split_once(';')) {
        let (glsl_type, field) = member.0.trim().split_once(' ').unwrap_or_default();
        let (rust_type, size, alignment) = describe(glsl_type)
            .ok_or(format!("block {name}: {field} has a type that build/blocks.rs lacks"))?;
        // `vec4 rows[16]` is the only kind of array, since its elements need no padding.
        let (field, rust_type, size) = match field.trim_end_matches(']').split_once('[') {
            Some((field, count)) if glsl_type == "vec4" => {
                (field, format!("[{rust_type}; {count}]"), size * count.parse().unwrap_or(0))
            }
            _ => (field, rust_type.to_owned(), size),
        };
        let start = end.next_multiple_of(alignment);
        end = start + size;
        let value =
            if glsl_type == "bool" { format!("u32::from(self.{field})") } else { format!("self.{field}") };
        fields += &format!("pub {field}: {rust_type},\n");
        writes += &format!("bytes[{start}..{end}].copy_from_slice(bytemuck::bytes_of(&{value}));\n");
    }
    let size = end.next_multiple_of(16);
    Ok(format!(
        "#[derive(Clone, Copy, Debug, Default, PartialEq)]\npub struct {name}Block {{\n{fields}}}\n\
         impl {name}Block {{\npub fn bytes(&self) -> [u8; {size}] {{\nlet mut bytes = [0; {size}];\n{writes}bytes\n}}\n}}\n"
    ))
}

pub fn structs(shaders: &Path) -> Result<String, Box<dyn Error>> {
    let mut code = String::new();
    for folder in fs::read_dir(shaders)?.flatten().filter(|entry| entry.path().is_dir()) {
        for file in fs::read_dir(folder.path())? {
            let source = fs::read_to_string(file?.path()).unwrap_or_default();
            for block in source.split("std140) uniform ").skip(1) {
                if let Some((name, rest)) = block.split_once(" {") {
                    code += &rust_struct(name, rest.split("\n}").next().unwrap_or_default())?;
                }
            }
        }
    }
    Ok(code)
}
