//! Finding what a ray hits first, by a tree of boxes.

use super::Surface;
use glam::{Vec2, Vec3};
use std::ops::Range;

pub struct Triangle<'a> {
    pub corners: [Vec3; 3],
    pub uvs: [Vec2; 3],
    pub surface: &'a Surface,
}

impl Triangle<'_> {
    pub fn normal(&self) -> Vec3 {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a).normalize_or_zero()
    }

    /// Möller and Trumbore's test.
    fn distance(&self, origin: Vec3, direction: Vec3) -> Option<f32> {
        let [a, b, c] = self.corners;
        let (across, from_corner) = (direction.cross(c - a), origin - a);
        let (scale, turned) = ((b - a).dot(across).recip(), from_corner.cross(b - a));
        let (u, v, distance) =
            (from_corner.dot(across) * scale, direction.dot(turned) * scale, (c - a).dot(turned) * scale);
        let uv = || self.uvs[0] * (1.0 - u - v) + self.uvs[1] * u + self.uvs[2] * v;
        let is_solid = || self.surface.cut_out.as_ref().is_none_or(|cut_out| cut_out.is_solid(uv()));
        (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && distance > 0.0 && is_solid()).then_some(distance)
    }
}

/// Nodes are in depth-first order, so a node's first child follows it.
struct Node {
    low: Vec3,
    high: Vec3,
    /// Where to go on if the ray misses it.
    next: usize,
    /// Empty unless it is a leaf.
    triangles: Range<usize>,
}

pub struct Bvh<'a> {
    triangles: Vec<Triangle<'a>>,
    nodes: Vec<Node>,
}

impl<'a> Bvh<'a> {
    pub fn new(triangles: Vec<Triangle<'a>>) -> Self {
        let mut tree = Self { nodes: Vec::new(), triangles };
        tree.add(0..tree.triangles.len());
        tree
    }

    fn add(&mut self, range: Range<usize>) {
        let own = &mut self.triangles[range.clone()];
        let bounds = |points: &mut dyn Iterator<Item = Vec3>| {
            points.fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(point), high.max(point)))
        };
        let middle = |triangle: &Triangle| triangle.corners.iter().sum::<Vec3>() / 3.0;
        let ((low, high), (first, last)) = (
            bounds(&mut own.iter().flat_map(|triangle| triangle.corners)),
            bounds(&mut own.iter().map(middle)),
        );
        let (index, is_leaf) = (self.nodes.len(), own.len() <= 4);
        self.nodes.push(Node { low, high, next: 0, triangles: if is_leaf { range.clone() } else { 0..0 } });
        if !is_leaf {
            // Halving the space, not the count, keeps large triangles out of small objects' boxes.
            let axis = (last - first).max_position();
            own.sort_by(|a, b| middle(a)[axis].total_cmp(&middle(b)[axis]));
            let cut =
                own.partition_point(|triangle| middle(triangle)[axis] < (first[axis] + last[axis]) / 2.0);
            let cut = range.start + if cut == 0 || cut == own.len() { own.len() / 2 } else { cut };
            self.add(range.start..cut);
            self.add(cut..range.end);
        }
        self.nodes[index].next = self.nodes.len();
    }

    /// The nearest hit within `reach` lengths of `direction`.
    pub fn hit(&self, origin: Vec3, direction: Vec3, mut reach: f32) -> Option<(f32, &Triangle<'a>)> {
        let (mut index, mut nearest, per_step) = (0, None, direction.recip());
        while let Some(node) = self.nodes.get(index) {
            let (a, b) = ((node.low - origin) * per_step, (node.high - origin) * per_step);
            if a.min(b).max_element().max(0.0) > a.max(b).min_element().min(reach) {
                index = node.next;
                continue;
            }
            for triangle in &self.triangles[node.triangles.clone()] {
                if let Some(distance) =
                    triangle.distance(origin, direction).filter(|distance| *distance < reach)
                {
                    (reach, nearest) = (distance, Some((distance, triangle)));
                }
            }
            index += 1;
        }
        nearest
    }
}
