//! glTF and GLB: the nodes of the default scene, with their transforms applied.

use super::gltf_material::Materials;
use super::gltf_uri::{inline_data, unescaped};
use super::{Piece, piece};
use crate::content::files;
use crate::content::mesh::{Mesh, Vertex, tangents};
use crate::figure::{paths, text};
use anyhow::{Context, Result, anyhow, bail, ensure};
use glam::{Mat3, Mat4, Vec3, Vec4};
use gltf::mesh::Mode;
use gltf::{Document, Gltf, Primitive, Semantic};
use std::collections::BTreeMap;
use std::path::Path;

const UNDERSTOOD: [&str; 4] =
    ["KHR_texture_transform", "KHR_materials_unlit", "KHR_materials_emissive_strength", "KHR_texture_basisu"];

fn parse(bytes: &[u8]) -> Result<(Document, Option<Vec<u8>>)> {
    let parsed = match bytes {
        [b'g', b'l', b'T', b'F', rest @ ..] => {
            let length = rest.get(4..8).and_then(|length| length.try_into().ok()).map(u32::from_le_bytes);
            ensure!(length.is_some_and(|length| length as usize <= bytes.len()), "it is truncated");
            Gltf::from_slice_without_validation(bytes)
        }
        _ => Gltf::from_slice_without_validation(text::decode(bytes).as_bytes()),
    };
    let Gltf { document, blob } = parsed.map_err(|cause| anyhow!("it is not valid glTF: {cause}"))?;
    let mut root = document.into_json();
    if let Some(needed) = root.extensions_required.drain(..).find(|name| !UNDERSTOOD.contains(&name.as_str()))
    {
        bail!("it needs the extension {needed}; export it without that");
    }
    Ok((Document::from_json(root).map_err(|cause| anyhow!("it is inconsistent: {cause}"))?, blob))
}

fn buffers(document: &Document, mut blob: Option<Vec<u8>>, folder: &Path) -> Result<Vec<Vec<u8>>> {
    let load = |buffer: gltf::Buffer| {
        let bytes = match buffer.source() {
            gltf::buffer::Source::Bin => blob.take().context("its binary part is missing")?,
            gltf::buffer::Source::Uri(uri) => inline_data(uri).unwrap_or_else(|| {
                let found = paths::find_companion(&unescaped(uri, folder), folder);
                files::read(&found.with_context(|| {
                    format!("its buffer {uri} is not beside it, and nothing is fetched from a network")
                })?)
            })?,
        };
        ensure!(bytes.len() >= buffer.length(), "its buffer {} is truncated", buffer.index());
        Ok(bytes)
    };
    let buffers = document.buffers().map(load).collect::<Result<Vec<_>>>()?;
    for view in document.views() {
        ensure!(
            view.offset().saturating_add(view.length()) <= view.buffer().length(),
            "its buffer view {} runs past its buffer",
            view.index()
        );
    }
    for accessor in document.accessors().filter(|accessor| accessor.count() > 0) {
        let end = |view: &gltf::buffer::View| {
            view.stride()
                .unwrap_or(accessor.size())
                .saturating_mul(accessor.count() - 1)
                .saturating_add(accessor.offset())
                .saturating_add(accessor.size())
        };
        ensure!(
            accessor.view().is_none_or(|view| end(&view) <= view.length()),
            "its accessor {} runs past its buffer view",
            accessor.index()
        );
    }
    Ok(buffers)
}

/// Each primitive of triangles, with where it is.
fn placed_primitives(document: &Document) -> Result<Vec<(Primitive<'_>, Mat4)>> {
    let scene = document.default_scene().or(document.scenes().next());
    let mut meshes: Vec<_> =
        document.meshes().filter(|_| scene.is_none()).map(|mesh| (mesh, Mat4::IDENTITY)).collect();
    let mut waiting: Vec<_> =
        scene.iter().flat_map(|scene| scene.nodes()).map(|node| (node, Mat4::IDENTITY)).collect();
    let mut seen = vec![false; document.nodes().len()];
    while let Some((node, parent)) = waiting.pop() {
        ensure!(
            !std::mem::replace(&mut seen[node.index()], true),
            "its node {} is reached twice",
            node.index()
        );
        let place = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
        meshes.extend(node.mesh().map(|mesh| (mesh, place)));
        waiting.extend(node.children().map(|child| (child, place)));
    }
    let (mut placed, mut triangles) = (Vec::new(), 0_usize);
    for (mesh, place) in meshes {
        for primitive in mesh.primitives().filter(|primitive| {
            matches!(primitive.mode(), Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)
        }) {
            let count = |accessor: Option<gltf::Accessor>| accessor.map_or(0, |accessor| accessor.count());
            let corners = count(primitive.indices()).max(count(primitive.get(&Semantic::Positions)));
            triangles = triangles.saturating_add(
                if primitive.mode() == Mode::Triangles { corners.div_ceil(3) } else { corners }.max(1),
            );
            piece::check_count(triangles)?;
            placed.push((primitive, place));
        }
    }
    Ok(placed)
}

fn mesh(primitive: &Primitive, place: Mat4, buffers: &[Vec<u8>]) -> Result<Mesh> {
    let reader = primitive.reader(|buffer| buffers.get(buffer.index()).map(Vec::as_slice));
    let positions = reader.read_positions().context("a primitive's positions cannot be read")?;
    let mut vertices: Vec<_> = positions
        .map(|position| {
            Vertex::new(place.transform_point3(position.into()), Vec3::ZERO, Vec3::ZERO, Default::default())
        })
        .collect();
    ensure!(
        primitive.attributes().all(|(_, accessor)| accessor.count() == vertices.len()),
        "a primitive's attributes differ in length"
    );

    let stretch = Mat3::from_mat4(place);
    let (for_normals, mirror) = (stretch.inverse().transpose(), stretch.determinant().signum());
    for (vertex, normal) in vertices.iter_mut().zip(reader.read_normals().into_iter().flatten()) {
        vertex.normal = (for_normals * Vec3::from(normal)).normalize_or_zero();
    }
    for (vertex, tangent) in
        vertices.iter_mut().zip(reader.read_tangents().into_iter().flatten().map(Vec4::from))
    {
        (vertex.tangent, vertex.handedness) =
            ((stretch * tangent.truncate()).normalize_or_zero(), tangent.w.signum() * mirror);
    }
    let uvs = |set| reader.read_tex_coords(set).into_iter().flat_map(|uvs| uvs.into_f32());
    vertices
        .iter_mut()
        .zip(uvs(0))
        .for_each(|(vertex, uv)| (vertex.uv, vertex.second_uv) = (uv.into(), uv.into()));
    vertices.iter_mut().zip(uvs(1)).for_each(|(vertex, uv)| vertex.second_uv = uv.into());
    let colors = reader.read_colors(0).into_iter().flat_map(|colors| colors.into_rgba_u8());
    vertices.iter_mut().zip(colors).for_each(|(vertex, color)| vertex.color = color);

    let listed: Vec<u32> = reader
        .read_indices()
        .map_or_else(|| (0..vertices.len() as u32).collect(), |indices| indices.into_u32().collect());
    ensure!(
        listed.iter().all(|index| (*index as usize) < vertices.len()),
        "a primitive names a vertex that it does not have"
    );
    let triangle = |first: usize| match primitive.mode() {
        Mode::TriangleStrip => [first, first + 1 + first % 2, first + 2 - first % 2],
        Mode::TriangleFan => [first + 1, first + 2, 0],
        _ => [3 * first, 3 * first + 1, 3 * first + 2],
    };
    let count =
        if primitive.mode() == Mode::Triangles { listed.len() / 3 } else { listed.len().saturating_sub(2) };
    let indices = (0..count)
        .map(triangle)
        .flat_map(|[a, b, c]| if mirror < 0.0 { [a, c, b] } else { [a, b, c] })
        .map(|corner| listed[corner])
        .collect();
    // The specification asks for flat shading where there are no normals.
    Ok(tangents::with_normals(Mesh { vertices, indices }, 0.0))
}

pub fn read(bytes: Vec<u8>, path: &Path, warnings: &mut Vec<String>) -> Result<Vec<Piece>> {
    let (document, blob) = parse(&bytes)?;
    drop(bytes);
    let placed = placed_primitives(&document)?;
    let buffers = buffers(&document, blob, paths::folder_of(path))?;
    let mut merged = BTreeMap::new();
    for (primitive, place) in placed.iter().filter(|(_, place)| place.determinant() != 0.0) {
        let has = |semantic| primitive.get(&semantic).is_some();
        let has_tangents = has(Semantic::Tangents) && has(Semantic::Normals);
        let key = (primitive.material().index(), has(Semantic::TexCoords(0)), has_tangents);
        merged
            .entry(key)
            .or_insert_with(|| (primitive.material(), Mesh::default()))
            .1
            .append(mesh(primitive, *place, &buffers)?);
    }
    let mut materials =
        Materials { document: &document, path, buffers: &buffers, warnings, embedded: BTreeMap::new() };
    let piece = |((_, has_uv, has_tangents), (material, mesh)): (_, (_, Mesh))| {
        let (material, suggestions) = materials.read(&material)?;
        Ok(Piece { mesh: mesh.into(), material, suggestions, has_uv, has_tangents })
    };
    merged.into_iter().map(piece).collect()
}
