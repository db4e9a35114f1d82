//! Wavefront OBJ. The parser is our own so that it can name the line of a mistake, and take
//! keywords in any letter case.

use super::mtl::Library;
use super::statements::{numbers, statements, words};
use super::{Piece, piece};
use crate::content::files;
use crate::content::mesh::{Mesh, Vertex, tangents};
use crate::figure::schema::Color;
use crate::figure::text;
use anyhow::{Context, Result, anyhow, bail, ensure};
use glam::{Vec2, Vec3};
use std::collections::HashMap;
use std::path::Path;

/// Faces that meet at more than this keep their edge, where the file has no normals.
const CREASE_DEGREES: f32 = 50.0;
const ABSENT: u32 = u32::MAX;
const KINDS: [&str; 3] = ["vertex", "texture coordinate", "normal"];

pub fn is_vertex_line(line: &str) -> bool {
    statements(line).any(|(_, keyword, rest)| keyword == "v" && numbers::<3>(&rest, 3).is_ok())
}

/// The faces that share a material.
#[derive(Default)]
struct Group {
    material: String,
    /// For each corner, the indices of its position, uv and normal.
    corners: Vec<[u32; 3]>,
    sizes: Vec<u32>,
}

#[derive(Default)]
struct Lists {
    positions: Vec<(Vec3, [u8; 4])>,
    uvs: Vec<Vec2>,
    normals: Vec<Vec3>,
    /// For each of the three, the highest index that a face uses, and that face's line.
    highest: [Option<(u32, usize)>; 3],
    triangles: usize,
}

impl Lists {
    fn lengths(&self) -> [usize; 3] {
        [self.positions.len(), self.uvs.len(), self.normals.len()]
    }

    fn face(&mut self, rest: &str, line: usize, group: &mut Group) -> Result<()> {
        let (before, lengths) = (group.corners.len(), self.lengths());
        for word in words(rest) {
            let mut corner = [ABSENT; 3];
            for (kind, part) in
                word.split('/').take(3).enumerate().filter(|(kind, part)| *kind == 0 || !part.is_empty())
            {
                let written: i32 =
                    part.parse().map_err(|_| anyhow!("{word:?} is not a corner such as 3, 3/1 or 3/1/2"))?;
                let index = if written < 0 {
                    lengths[kind] as i64 + i64::from(written)
                } else {
                    i64::from(written) - 1
                };
                corner[kind] =
                    index.try_into().map_err(|_| anyhow!("there is no {} {written}", KINDS[kind]))?;
                self.highest[kind] = self.highest[kind].max(Some((corner[kind], line)));
            }
            group.corners.push(corner);
        }
        let size = group.corners.len() - before;
        ensure!(size >= 3, "a face needs three corners and this has {size}");
        group.sizes.push(size as u32);
        self.triangles += size - 2;
        piece::check_count(self.triangles)
    }

    fn mesh(&self, group: &Group) -> Mesh {
        let mut mesh = Mesh::default();
        let mut known = HashMap::new();
        let (mut corners, mut polygon) = (group.corners.iter(), Vec::new());
        for size in &group.sizes {
            polygon.clear();
            for corner in corners.by_ref().take(*size as usize) {
                polygon.push(*known.entry(*corner).or_insert_with(|| {
                    let [position, uv, normal] = corner.map(|index| index as usize);
                    let (normal, uv) = (self.normals.get(normal).copied(), self.uvs.get(uv).copied());
                    let (position, color) = self.positions[position];
                    mesh.vertices.push(Vertex {
                        color,
                        ..Vertex::new(
                            position,
                            normal.unwrap_or_default(),
                            Vec3::ZERO,
                            uv.unwrap_or_default(),
                        )
                    });
                    mesh.vertices.len() as u32 - 1
                }));
            }
            mesh.add_polygon(&polygon);
        }
        tangents::with_normals(mesh, CREASE_DEGREES)
    }
}

pub fn read(bytes: Vec<u8>, path: &Path, warnings: &mut Vec<String>) -> Result<Vec<Piece>> {
    let text = text::decode(&bytes);
    let (mut lists, mut library) = (Lists::default(), Library::default());
    let (mut groups, mut current) = (vec![Group::default()], 0);
    let mut by_material = HashMap::new();
    let line_count = text.lines().count();
    for (line, keyword, rest) in statements(&text) {
        if line % 65536 == 0 {
            files::report_progress(Some((
                format!("Reading {}", files::name(path)),
                line as f32 / line_count as f32,
            )));
        }
        let mut statement = || {
            match &*keyword {
                "v" => {
                    let ([x, y, z, r, g, b], count) = numbers(&rest, 3)?;
                    let color = [r, g, b, 1.0]
                        .map(|code| if count == 6 { (Color::decode(code) * 255.0 + 0.5) as u8 } else { 255 });
                    lists.positions.push((Vec3::new(x, y, z), color));
                }
                // In OBJ, v runs up the image.
                "vt" => lists.uvs.push(numbers(&rest, 1).map(|([u, v], _)| Vec2::new(u, 1.0 - v))?),
                "vn" => lists.normals.push(Vec3::from(numbers(&rest, 3)?.0).normalize_or_zero()),
                "f" | "fo" => lists.face(&rest, line, &mut groups[current])?,
                "mtllib" => library.add(&rest, path, warnings)?,
                "usemtl" => {
                    current = *by_material.entry(rest.to_string()).or_insert(groups.len());
                    groups.extend(
                        (current == groups.len())
                            .then(|| Group { material: rest.to_string(), ..Group::default() }),
                    );
                }
                word if word
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || b"_\0\x1a".contains(&byte)) => {}
                word => bail!("{:?} is no OBJ statement", word.chars().take(30).collect::<String>()),
            }
            Ok(())
        };
        statement().with_context(|| format!("line {line}"))?;
    }
    drop(text);
    drop(bytes);
    for ((highest, length), kind) in lists.highest.into_iter().zip(lists.lengths()).zip(KINDS) {
        if let Some((index, line)) = highest.filter(|(index, _)| *index as usize >= length) {
            bail!("line {line}: there is no {kind} {}; the file has {length}", index + 1);
        }
    }
    let is_painted = lists.positions.iter().any(|(_, color)| *color != [255; 4]);
    let piece = |group: Group| {
        let (material, suggestions) = library.find(&group.material, is_painted);
        let has_uv = group.corners.iter().any(|corner| corner[1] != ABSENT);
        Piece { mesh: lists.mesh(&group).into(), material, suggestions, has_uv, has_tangents: false }
    };
    Ok(groups.into_iter().map(piece).collect())
}
