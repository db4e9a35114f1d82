//! Taking out of a shader the functions that nothing calls, and all names.
//!
//! A driver reads every function before it finds out which are in use, and after `prune.rs` most
//! are not.

use super::prune::{HEADER_WORDS, instructions, op};
use std::collections::{HashMap, HashSet};

/// `words` must be valid SPIR-V.
pub(super) fn without_unused_functions(words: &[u32]) -> Vec<u32> {
    let all: Vec<_> = instructions(words).collect();
    let opcode = |instruction: &[u32]| instruction[0] & 0xffff;
    let (globals, bodies) =
        all.split_at(all.iter().position(|own| opcode(own) == op::FUNCTION).unwrap_or(all.len()));
    let functions: Vec<_> = bodies.split_inclusive(|own| opcode(own) == op::FUNCTION_END).collect();
    let by_id: HashMap<_, _> = functions.iter().map(|body| (body[0][2], *body)).collect();

    // A decoration must not outlive what it decorates, so a function that may hold its target stays.
    let is_type = |own: &[u32]| (op::TYPE_VOID..op::CONSTANT_TRUE).contains(&opcode(own));
    let declared = globals
        .iter()
        .skip_while(|own| !is_type(own))
        .filter_map(|own| own.get(if is_type(own) { 1 } else { 2 }));
    let declared: HashSet<_> = declared.collect();
    let decorated = globals.iter().filter(|own| opcode(own) == op::DECORATE).map(|own| own[1]);
    let local: HashSet<_> = decorated.filter(|id| !declared.contains(id)).collect();
    let holders = functions
        .iter()
        .filter(|body| body.iter().any(|own| own.get(2).is_some_and(|id| local.contains(id))));

    let entries = globals.iter().filter(|own| opcode(own) == op::ENTRY_POINT).map(|own| own[2]);
    let (mut waiting, mut used): (Vec<_>, _) =
        (entries.chain(holders.map(|body| body[0][2])).collect(), HashSet::new());
    while let Some(id) = waiting.pop() {
        if used.insert(id) {
            waiting
                .extend(by_id[&id].iter().filter(|own| opcode(own) == op::FUNCTION_CALL).map(|own| own[3]));
        }
    }
    let kept_globals = globals.iter().filter(|own| opcode(own) != op::NAME);
    let kept_bodies = functions.into_iter().filter(|body| used.contains(&body[0][2])).flatten();
    words[..HEADER_WORDS]
        .iter()
        .chain(kept_globals.chain(kept_bodies).flat_map(|own| own.iter()))
        .copied()
        .collect()
}
