//! Cutting a mesh into charts and flattening them.
//!
//! A chart grows over neighbouring triangles that face one axis and do not overlap when seen along
//! it. That view is a first flattening with no triangle flipped. It is then relaxed until each
//! triangle is nearly its true shape.

use super::pack;
use crate::content::mesh::Mesh;
use glam::{IVec2, Vec2, Vec3};
use rayon::prelude::*;
use std::collections::{HashMap, VecDeque};

const AXES: [Vec3; 6] = [Vec3::Z, Vec3::X, Vec3::NEG_Z, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y];

#[derive(Default)]
struct Chart {
    /// Each triangle's number in the mesh, and its three points.
    triangles: Vec<(usize, [usize; 3])>,
    /// With y up.
    points: Vec<Vec2>,
}

/// Flat triangles, found by a grid.
struct Occupancy {
    cell: f32,
    cells: HashMap<IVec2, Vec<[Vec2; 3]>>,
}

impl Occupancy {
    /// Adds the triangle, unless it overlaps one that is there.
    fn add(&mut self, triangle @ [a, b, c]: [Vec2; 3]) -> bool {
        if (b - a).perp_dot(c - a).abs() <= 1e-9 * self.cell * self.cell {
            return true;
        }
        let [low, high] =
            [a.min(b).min(c), a.max(b).max(c)].map(|corner| (corner / self.cell).floor().as_ivec2());
        let cells = || (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y)));
        let is_free = !cells()
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .any(|other| overlap(&triangle, other));
        if is_free {
            cells().for_each(|cell| self.cells.entry(cell).or_default().push(triangle));
        }
        is_free
    }
}

/// Two anticlockwise triangles are apart if one of their six edges has the other wholly outside it.
fn overlap(a: &[Vec2; 3], b: &[Vec2; 3]) -> bool {
    let parts = |own: &[Vec2; 3], other: &[Vec2; 3]| {
        (0..3).any(|edge| {
            let along = own[(edge + 1) % 3] - own[edge];
            other.iter().all(|point| along.perp_dot(*point - own[edge]) <= 1e-4 * along.length_squared())
        })
    };
    !parts(a, b) && !parts(b, a)
}

/// A uv for each corner, with `padding` between the charts.
pub fn atlas(mesh: &Mesh, padding: f32) -> Vec<Vec2> {
    let edge =
        |triangle: [&crate::content::mesh::Vertex; 3]| triangle[0].position.distance(triangle[1].position);
    let (total, longest) = mesh
        .triangles()
        .map(edge)
        .fold((0.0, 1e-20_f32), |(total, longest), edge| (total + edge, longest.max(edge)));
    let (low, high) = mesh.bounds();
    let cell = (total * 3.0 / mesh.indices.len() as f32).max(longest / 16.0).max(low.distance(high) / 1024.0);

    let mut charts = grow(mesh, cell);
    charts.par_iter_mut().for_each(|chart| relax(mesh, chart, cell));
    pack::pack(&mut charts.iter_mut().map(|chart| &mut chart.points[..]).collect::<Vec<_>>(), padding);
    let mut uvs = vec![Vec2::ZERO; mesh.indices.len()];
    for chart in &charts {
        for (triangle, points) in &chart.triangles {
            uvs[3 * triangle..][..3].copy_from_slice(
                &points.map(|point| Vec2::new(chart.points[point].x, 1.0 - chart.points[point].y)),
            );
        }
    }
    uvs
}

fn grow(mesh: &Mesh, cell: f32) -> Vec<Chart> {
    let (places, _) = mesh.places();
    let place = |triangle: usize, step: usize| places[mesh.indices[3 * triangle + step % 3] as usize];
    let count = mesh.indices.len() / 3;
    let by_edge: HashMap<_, _> = (0..3 * count)
        .map(|corner| ((place(corner / 3, corner), place(corner / 3, corner + 1)), corner / 3))
        .collect();
    let normals: Vec<_> = mesh
        .triangles()
        .map(|[a, b, c]| (b.position - a.position).cross(c.position - a.position).normalize_or_zero())
        .collect();
    let squareness = |triangle: usize| normals[triangle].abs().max_element();

    let mut seeds: Vec<_> = (0..count).collect();
    seeds.sort_by(|a, b| squareness(*b).total_cmp(&squareness(*a)));
    let (mut charts, mut taken) = (Vec::new(), vec![false; count]);
    for seed in seeds {
        if taken[seed] {
            continue;
        }
        let axis = AXES
            .into_iter()
            .max_by(|a, b| a.dot(normals[seed]).total_cmp(&b.dot(normals[seed])))
            .unwrap_or(Vec3::Z);
        let right = Vec3::Y.cross(axis).normalize_or(Vec3::X);
        let origin = mesh.corner(3 * seed).position;
        let seen = |corner: usize| {
            Vec2::from(
                [right, axis.cross(right)].map(|along| along.dot(mesh.corner(corner).position - origin)),
            )
        };
        let (mut chart, mut occupancy, mut known) =
            (Chart::default(), Occupancy { cell, cells: HashMap::new() }, HashMap::new());
        let mut waiting = VecDeque::from([seed]);
        while let Some(triangle) = waiting.pop_front() {
            // A little past the point where another axis suits better, which keeps borders from fraying.
            let suits = normals[triangle].dot(axis) >= squareness(triangle) - 0.2;
            if taken[triangle] || !suits || !occupancy.add([0, 1, 2].map(|step| seen(3 * triangle + step))) {
                continue;
            }
            taken[triangle] = true;
            let point = |step| {
                *known.entry(place(triangle, step)).or_insert_with(|| {
                    chart.points.push(seen(3 * triangle + step));
                    chart.points.len() - 1
                })
            };
            let points = [0, 1, 2].map(point);
            chart.triangles.push((triangle, points));
            waiting.extend(
                (0..3).filter_map(|step| by_edge.get(&(place(triangle, step + 1), place(triangle, step)))),
            );
        }
        charts.push(chart);
    }
    charts
}

/// Again and again: lay each triangle's true shape over it as well as it fits, and move each point
/// to a weighted mean of where those shapes put it. The result is kept only if nothing flips or overlaps.
fn relax(mesh: &Mesh, chart: &mut Chart, cell: f32) {
    let true_shape = |(triangle, _): &(usize, _)| {
        let [a, b, c] = [0, 1, 2].map(|step| mesh.corner(3 * triangle + step).position);
        let along = (b - a).normalize_or_zero();
        let shape =
            [Vec2::ZERO, Vec2::X * a.distance(b), Vec2::new(along.dot(c - a), along.cross(c - a).length())];
        shape.map(|point| point - shape.iter().sum::<Vec2>() / 3.0)
    };
    let shapes: Vec<_> = chart.triangles.iter().map(true_shape).collect();
    let area = |[a, b, c]: [Vec2; 3]| (b - a).perp_dot(c - a);
    let edge = |corners: &[Vec2; 3], at: usize| corners[(at + 1) % 3] - corners[at];
    // The cotangent of the angle opposite each edge, which makes a sliver's short edge stiff.
    let cotangent = |shape: &[Vec2; 3], at: usize| {
        (-edge(shape, (at + 1) % 3).dot(edge(shape, (at + 2) % 3)) / area(*shape).max(1e-30))
            .clamp(0.02, 100.0)
    };
    let weights: Vec<_> = shapes.iter().map(|shape| [0, 1, 2].map(|at| cotangent(shape, at))).collect();
    let (mut points, mut speeds) = (chart.points.clone(), vec![Vec2::ZERO; chart.points.len()]);
    for _ in 0..(chart.triangles.len() * 8).min(150).min(30_000_000 / mesh.indices.len()) {
        let mut pulls = vec![Vec3::ZERO; points.len()];
        for (((_, corners), shape), weights) in chart.triangles.iter().zip(&shapes).zip(&weights) {
            let now = corners.map(|corner| points[corner]);
            let edges = [0, 1, 2].map(|at| (edge(shape, at), edge(&now, at), weights[at]));
            let fit =
                edges.iter().map(|(own, now, weight)| *weight * Vec2::new(own.dot(*now), own.perp_dot(*now)));
            let turn = fit.sum::<Vec2>().normalize_or(Vec2::X);
            for (at, (own, now, weight)) in edges.into_iter().enumerate() {
                let lacking = turn.rotate(own) - now;
                pulls[corners[at]] += weight * (-lacking).extend(1.0);
                pulls[corners[(at + 1) % 3]] += weight * lacking.extend(1.0);
            }
        }
        for ((point, speed), pull) in points.iter_mut().zip(&mut speeds).zip(pulls) {
            *speed = 0.9 * *speed + pull.truncate() / pull.z;
            *point += *speed;
        }
    }
    let mut occupancy = Occupancy { cell, cells: HashMap::new() };
    let is_sound = |((_, corners), shape): (&(usize, [usize; 3]), &[Vec2; 3])| {
        let flat = corners.map(|corner| points[corner]);
        area(flat) >= 0.2 * area(*shape) - 1e-9 * cell * cell && occupancy.add(flat)
    };
    if chart.triangles.iter().zip(&shapes).all(is_sound) {
        chart.points = points;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::content::{mesh::shapes::Shape, model::bundled};

    #[test]
    fn charts_neither_overlap_nor_flip_and_stretch_little() {
        const SIDE: usize = 512;
        let mut ramp = Mesh::default();
        // Two turns of a spiral, which faces up all the way and so overlaps itself from above.
        ramp.add_surface([4, 80], [0.0, 0.0, 1.0, 1.0], |at| {
            (Vec2::from_angle(at.y * 12.6) * (1.0 + at.x)).extend(at.y)
        });
        let bundled =
            ["teapot", "knot"].map(|name| Mesh::clone(&bundled::load(name).unwrap().pieces[0].mesh));
        for mesh in [Shape::Cube, Shape::Sphere, Shape::Torus, Shape::RoomWalls]
            .map(Shape::mesh)
            .into_iter()
            .chain(bundled)
            .chain([ramp])
        {
            let uvs = atlas(&mesh, 0.005);
            assert!(uvs.iter().all(|uv| uv.min_element() >= 0.0 && uv.max_element() <= 1.0));
            let (mut covered, mut scales) = (vec![0; SIDE * SIDE], Vec::new());
            for (&[a, b, c], [p, q, r]) in uvs.as_chunks().0.iter().zip(mesh.triangles()) {
                // v runs down, so a triangle that is not flipped runs clockwise in uv.
                let (area, true_area) = (
                    (c - a).perp_dot(b - a),
                    (q.position - p.position).cross(r.position - p.position).length(),
                );
                if true_area > 1e-5 {
                    assert!(area > 0.0);
                    scales.push((area / true_area).sqrt());
                }
                let [low, high] =
                    [a.min(b).min(c), a.max(b).max(c)].map(|corner| (corner * SIDE as f32).as_uvec2());
                for (x, y) in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| (x, y))) {
                    let point = Vec2::new(x as f32 + 0.513, y as f32 + 0.471) / SIDE as f32;
                    covered[y as usize * SIDE + x as usize] += u8::from(
                        [(a, b), (b, c), (c, a)]
                            .iter()
                            .all(|(from, to)| (point - *from).perp_dot(*to - *from) > 1e-9),
                    );
                }
            }
            let counts = [1, 2].map(|least| covered.iter().filter(|count| **count >= least).count());
            assert!(counts[0] > SIDE * SIDE / 5 && counts[1] == 0, "{} triangles: {counts:?}", uvs.len() / 3);
            scales.sort_by(f32::total_cmp);
            let spread = scales[scales.len() * 95 / 100] / scales[scales.len() / 20];
            assert!(spread < 1.25, "{} triangles: {spread}", scales.len());
        }
    }
}
