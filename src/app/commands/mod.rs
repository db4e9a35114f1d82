//! Everything that the user can ask the window to do.
//!
//! A key, a menu item, a button or a drag becomes a `Command` (`command.rs`), and `apply/` carries
//! it out on the state. `table.rs` gives names and shortcuts to the commands that a user can choose
//! directly. The keys, the menus, the toolbar, the palette, the help and `texelscope list keys` all
//! come from that one table.

mod apply;
pub mod command;
pub mod entry;
pub mod keys;
pub mod search;
pub mod table;
#[cfg(test)]
mod tests;
