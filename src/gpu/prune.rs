//! Taking out of a shader the calls that its specialization constants rule out.
//!
//! The shaders hold every technique, and drivers inline every call before they notice which
//! branches are dead. That would make one pipeline take seconds. Only calls are removed here, so the
//! module keeps its structure and stays valid; the driver does the rest.

use std::collections::{HashMap, HashSet};

/// Opcodes, from the SPIR-V specification.
pub(super) mod op {
    pub const UNDEF: u32 = 1;
    pub const NAME: u32 = 5;
    pub const ENTRY_POINT: u32 = 15;
    pub const TYPE_VOID: u32 = 19;
    pub const CONSTANT_TRUE: u32 = 41;
    pub const CONSTANT_FALSE: u32 = 42;
    pub const CONSTANT: u32 = 43;
    pub const SPEC_CONSTANT_OP: u32 = 52;
    pub const FUNCTION: u32 = 54;
    pub const FUNCTION_END: u32 = 56;
    pub const FUNCTION_CALL: u32 = 57;
    pub const DECORATE: u32 = 71;
    pub const LOGICAL_OR: u32 = 166;
    pub const LOGICAL_AND: u32 = 167;
    pub const LOGICAL_NOT: u32 = 168;
    pub const EQUAL: u32 = 170;
    pub const NOT_EQUAL: u32 = 171;
    pub const AT_LEAST: u32 = 175;
    pub const AT_MOST: u32 = 179;
    pub const BITWISE_AND: u32 = 199;
    pub const PHI: u32 = 245;
    pub const LABEL: u32 = 248;
    pub const BRANCH: u32 = 249;
    pub const BRANCH_CONDITIONAL: u32 = 250;
    pub const SWITCH: u32 = 251;
}
const SPEC_ID: u32 = 1;
pub(super) const HEADER_WORDS: usize = 5;

/// Each starts with a word that holds its length and its opcode.
pub(super) fn instructions(words: &[u32]) -> impl Iterator<Item = &[u32]> {
    let mut rest = &words[HEADER_WORDS..];
    std::iter::from_fn(move || rest.split_off(..(rest.first()? >> 16).max(1) as usize))
}

/// What is known so far, going through the module in order.
#[derive(Default)]
struct Knowledge {
    values: HashMap<u32, i32>,
    void: u32,
    /// The block being read, which is `None` if nothing can reach it.
    block: Option<u32>,
    starts_function: bool,
    /// The branches that can be taken, from block to block.
    edges: HashSet<(u32, u32)>,
    reached: HashSet<u32>,
    passed: HashSet<u32>,
    passed_as_dead: HashSet<u32>,
}

impl Knowledge {
    fn fold(&self, opcode: u32, operands: &[u32]) -> Option<i32> {
        let [a, b] = [0, 1].map(|index| operands.get(index).and_then(|id| self.values.get(id)).copied());
        Some(i32::from(match opcode {
            op::BITWISE_AND => return Some(a? & b?),
            op::LOGICAL_OR if a == Some(1) || b == Some(1) => true,
            op::LOGICAL_AND if a == Some(0) || b == Some(0) => false,
            op::LOGICAL_OR | op::LOGICAL_AND => a? & b? == 1,
            op::LOGICAL_NOT => a? == 0,
            op::EQUAL => a? == b?,
            op::NOT_EQUAL => a? != b?,
            op::AT_LEAST => a? >= b?,
            op::AT_MOST => a? <= b?,
            _ => return None,
        }))
    }

    /// The value that arrives by the one live branch, as `a && b` makes.
    fn merged(&self, sources: &[u32]) -> Option<i32> {
        // A loop comes back from a block that has not been read yet.
        let is_past = |block: &u32| self.passed.contains(block) && Some(*block) != self.block;
        let mut live = sources
            .chunks_exact(2)
            .filter(|source| self.block.is_some_and(|block| self.edges.contains(&(source[1], block))));
        let only = live
            .next()
            .filter(|_| live.next().is_none() && sources.chunks_exact(2).all(|source| is_past(&source[1])))?;
        self.values.get(&only[0]).copied()
    }

    fn branch(&mut self, targets: impl IntoIterator<Item = u32>) {
        for (block, target) in targets.into_iter().filter_map(|target| Some((self.block?, target))) {
            self.edges.insert((block, target));
            self.reached.insert(target);
        }
    }

    fn read(&mut self, opcode: u32, operands: &[u32], constants: &[u32]) {
        let mut learnt = None;
        match (opcode, operands) {
            (op::DECORATE, &[id, SPEC_ID, number]) => {
                learnt = constants.get(number as usize).map(|value| (id, *value as i32))
            }
            (op::TYPE_VOID, &[id]) => self.void = id,
            (op::CONSTANT, &[_, id, value]) => learnt = Some((id, value as i32)),
            (op::CONSTANT_TRUE | op::CONSTANT_FALSE, &[_, id]) => {
                learnt = Some((id, (opcode == op::CONSTANT_TRUE).into()))
            }
            (op::SPEC_CONSTANT_OP, &[_, id, inner, ref rest @ ..]) => {
                learnt = self.fold(inner, rest).map(|value| (id, value))
            }
            (op::PHI, &[_, id, ref sources @ ..]) => learnt = self.merged(sources).map(|value| (id, value)),
            (op::FUNCTION, _) => self.starts_function = true,
            (op::LABEL, &[id]) => {
                if std::mem::take(&mut self.starts_function) {
                    self.reached.insert(id);
                }
                self.block = self.reached.get(&id).copied();
                self.passed.insert(id);
                self.passed_as_dead.extend(self.block.is_none().then_some(id));
            }
            (op::BRANCH, &[target]) => self.branch([target]),
            (op::BRANCH_CONDITIONAL, &[condition, yes, no, ..]) => match self.values.get(&condition) {
                Some(0) => self.branch([no]),
                Some(_) => self.branch([yes]),
                None => self.branch([yes, no]),
            },
            (op::SWITCH, &[_, ref cases @ ..]) => self.branch(cases.iter().step_by(2).copied()),
            (_, &[_, id, ref rest @ ..]) => learnt = self.fold(opcode, rest).map(|value| (id, value)),
            _ => {}
        }
        self.values.extend(learnt);
    }
}

/// `words` must be valid SPIR-V. Specialization constant `n` has the `n`th of `constants`.
pub(super) fn without_dead_calls(words: &[u32], constants: &[u32]) -> Vec<u32> {
    let mut known = Knowledge::default();
    let mut kept = words[..HEADER_WORDS].to_vec();
    for instruction in instructions(words) {
        let first = instruction[0];
        known.read(first & 0xffff, &instruction[1..], constants);
        match (first & 0xffff, &instruction[1..]) {
            (op::FUNCTION_CALL, &[kind, ..]) if known.block.is_none() && kind == known.void => {}
            (op::FUNCTION_CALL, &[kind, id, ..]) if known.block.is_none() => {
                kept.extend([3 << 16 | op::UNDEF, kind, id])
            }
            _ => kept.extend(instruction),
        }
    }
    // shaderc puts a block after those that lead to it. If one ever came first, trust none of this.
    if known.passed_as_dead.is_disjoint(&known.reached) { kept } else { words.to_vec() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_calls_that_cannot_happen_are_removed() {
        let source = "#version 450
            layout(constant_id = 0) const int MODE = 0;
            layout(location = 0) in float x;
            layout(location = 0) out float y;
            float f() { return x; }
            void g() { y = 1.0; }
            void main() {
                if (MODE == 1 && f() > 0.0) g();
                if (MODE != 2 || f() > 0.0) g();
                bool again = true;
                for (int i = 0; again; i++) again = i < 3 && (MODE <= 0 ? f() : x) > 0.0;
            }";
        let compiled = shaderc::Compiler::new()
            .unwrap()
            .compile_into_spirv(source, shaderc::ShaderKind::Fragment, "", "main", None)
            .unwrap();
        let calls = |mode| {
            without_dead_calls(compiled.as_binary(), &[mode])
                .iter()
                .filter(|word| **word == 4 << 16 | op::FUNCTION_CALL)
                .count()
        };
        assert_eq!([0, 1, 2].map(calls), [2, 3, 2]);

        let source = source.replace("MODE != 2", "MODE == 2").replace("||", "&&");
        let compiled = shaderc::Compiler::new()
            .unwrap()
            .compile_into_spirv(&source, shaderc::ShaderKind::Fragment, "", "main", None)
            .unwrap();
        let functions = |mode| {
            let words = crate::gpu::strip::without_unused_functions(&without_dead_calls(
                compiled.as_binary(),
                &[mode],
            ));
            instructions(&words).filter(|own| own[0] & 0xffff == op::FUNCTION).count()
        };
        assert_eq!([0, 1, 3].map(functions), [2, 3, 1]);
    }
}
