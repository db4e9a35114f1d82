//! Editing the TOML of one step of a lesson so that it describes a changed figure.
//!
//! Writing the figure out afresh would lose the author's comments and formatting, and would replace
//! `preset = "..."` by all of that preset's settings. When `draft.rs` saves a lesson, this module
//! changes only the lines that must change. It writes the step afresh only if no such edit works.
//!
//! The method is a loop: read the step's text as a figure, compare that with the target figure, and
//! edit the keys that differ. When a key is removed, its comments are **orphaned**. The editing
//! functions return those comments, which are then put at the end of the step.

use super::lesson::Document;
use super::mark::Mark;
use super::schema::{Key, Value};
use super::slide_content::Build;
use super::{Figure, lookup, write};
use std::collections::BTreeSet;
use std::path::Path;
use toml_edit::{ArrayOfTables, Decor, DocumentMut, Item, Table, TableLike};

/// The most times that a step is read and edited. One round sets the number of panes, one sets the
/// values, one overrides any values that then show through from the preset, and one only checks.
const MAX_ROUNDS: usize = 4;

/// Returns the text of a step that describes `figure`, and is as close to `source` as possible.
///
/// `source` is the step's old text, which is empty for a new step. Relative file paths start from
/// `folder`.
pub fn rewrite(source: &str, figure: &Figure, folder: &Path) -> String {
    let target = Target {
        figure,
        toml: figure.toml_body("", folder),
        folder,
    };
    // A preset may have something that no key can switch off, such as a loupe. The second attempt
    // therefore removes the preset.
    target
        .edit_to_match(source, Preset::Keep)
        .or_else(|| target.edit_to_match(source, Preset::Remove))
        .unwrap_or_else(|| write_afresh(source, figure, folder))
}

/// Writes the whole figure as a step, below the comment lines of `source`.
fn write_afresh(source: &str, figure: &Figure, folder: &Path) -> String {
    let comments: String = source
        .split_inclusive('\n')
        .filter(|line| line.trim_start().starts_with('#'))
        .collect();
    format!(
        "\n{comments}[[step]]\n{}",
        figure.toml_body("step.", folder)
    )
}

/// What to do with a step's `preset` key.
#[derive(PartialEq)]
enum Preset {
    Keep,
    Remove,
}

/// The figure that a step's text should describe.
///
/// The methods return `None` if the step's text cannot be edited to describe the figure. Their
/// argument `current` is the figure that the text describes before the edit.
struct Target<'a> {
    figure: &'a Figure,
    /// The figure as `write.rs` writes it. Two figures count as equal if this text is equal.
    toml: String,
    /// The folder that relative file paths start from.
    folder: &'a Path,
}

impl Target<'_> {
    /// Returns `source`, edited until it describes the target figure.
    fn edit_to_match(&self, source: &str, preset: Preset) -> Option<String> {
        let mut text = if source.is_empty() {
            "\n[[step]]\n".to_owned()
        } else {
            source.to_owned()
        };
        if preset == Preset::Remove {
            text = edit_step(&text, |step| Some(remove_value(step, "preset")))?;
        }

        for _ in 0..MAX_ROUNDS {
            // The reader refuses a step that has no keys. A new step may start like that, but it
            // must not end like that.
            let has_no_keys = text.trim() == "[[step]]";
            let current = match Document::from_toml(&text, self.folder) {
                Ok(document) => document.into_lesson().steps.remove(0).figure,
                Err(_) if source.is_empty() && has_no_keys => Figure::default(),
                Err(_) => return None,
            };
            if current.toml_body("", self.folder) == self.toml {
                return (!has_no_keys).then_some(text);
            }
            text = edit_step(&text, |step| self.update_step(step, &current))?;
        }
        None
    }

    /// Makes one round of edits. Returns the orphaned comments.
    fn update_step(&self, step: &mut Table, current: &Figure) -> Option<String> {
        let current_toml: DocumentMut = current.toml_body("", self.folder).parse().ok()?;
        let target_toml: DocumentMut = self.toml.parse().ok()?;
        let mut orphaned = apply_differences(step, &current_toml, &target_toml);

        if current.panes.len() == self.figure.panes.len() {
            let panes = current.panes.iter().chain(&self.figure.panes);
            let keys: BTreeSet<_> = panes.flat_map(|pane| pane.chosen.keys()).collect();
            for key in keys {
                orphaned += &self.update_setting(step, current, *key)?;
            }
        } else {
            // The settings are compared in the next round, when the panes match one to one.
            self.resize_pane_tables(step)?;
        }

        if current.marks != self.figure.marks {
            let (old, new) = (&current.marks, &self.figure.marks);
            orphaned += &update_marks(step, (old, &current_toml), (new, &target_toml))?;
        }
        if current.slide.builds != self.figure.slide.builds {
            let (old, new) = (&current.slide.builds, &self.figure.slide.builds);
            orphaned += &update_builds(step, (old, &current_toml), (new, &target_toml))?;
        }
        Some(orphaned)
    }

    /// Gives the step one `[[step.pane]]` table for each pane of the target, and returns the
    /// tables.
    fn resize_pane_tables<'t>(&self, step: &'t mut Table) -> Option<&'t mut ArrayOfTables> {
        let pane_tables = array_of_tables(step, "pane")?;
        *pane_tables = std::mem::take(pane_tables)
            .into_iter()
            .chain(std::iter::repeat_with(Table::new))
            .take(self.figure.panes.len())
            .collect();
        Some(pane_tables)
    }

    /// Gives one setting its target value in every pane. Returns the orphaned comments.
    fn update_setting(&self, step: &mut Table, current: &Figure, key: Key) -> Option<String> {
        let old_values = choice_in_each_pane(current, key);
        let new_values = choice_in_each_pane(self.figure, key);
        if old_values == new_values {
            return Some(String::new());
        }

        // A value that all panes share goes under `[step.settings]`, unless a pane's table would
        // override it there.
        let name = key.declaration().name;
        let is_in_a_pane_table = find_key(step, "pane").is_some()
            && array_of_tables(step, "pane")?
                .iter()
                .any(|pane_table| find_key(pane_table, name).is_some());
        if !is_in_a_pane_table && new_values.iter().all(|value| *value == new_values[0]) {
            let settings = step
                .entry(&key_to_write(step, "settings"))
                .or_insert(toml_edit::table());
            return Some(self.write_setting(settings.as_table_like_mut()?, key, new_values[0]));
        }

        let mut orphaned = String::new();
        for (index, pane_table) in self.resize_pane_tables(step)?.iter_mut().enumerate() {
            if old_values[index] != new_values[index] {
                orphaned += &self.write_setting(pane_table, key, new_values[index]);
            }
        }
        Some(orphaned)
    }

    /// Writes a setting into a table. A `value` of `None` means that the setting should have its
    /// default. Returns the orphaned comments.
    fn write_setting(&self, table: &mut dyn TableLike, key: Key, value: Option<&Value>) -> String {
        let name = key.declaration().name;
        let value_toml = match value {
            Some(value) => Some(write::setting_to_toml(key, value, self.folder)),
            // The unwanted value is not in this table, so it comes from the preset or from
            // `[step.settings]`. Only `auto` can cancel it.
            None if find_key(table, name).is_none() => Some(write::quoted("auto")),
            None => None,
        };
        set_or_remove(table, name, value_toml.and_then(|toml| toml.parse().ok()))
    }
}

/// Some marks or builds, and the table in which `write.rs` has written them.
type Written<'a, T> = (&'a [T], &'a Table);

/// Rebuilds the list of tables called `name`, such as `[[step.mark]]`. Returns the orphaned comments
/// of the tables that stay.
///
/// An item reuses an old table, with its comments, if that table describes an equal item. It also
/// reuses the table at its own index if no item still matches that table, since the user has then
/// probably edited the item. `update_inner` then updates the tables inside that table.
fn update_list<T: PartialEq>(
    parent: &mut Table,
    name: &str,
    (old_items, old_toml): Written<T>,
    (new_items, new_toml): Written<T>,
    update_inner: impl Fn(&mut Table, (Option<&T>, &Table), (&T, &Table)) -> Option<String>,
) -> Option<String> {
    let tables = array_of_tables(parent, name)?;
    let mut unused_tables: Vec<_> = (0..old_items.len()).zip(std::mem::take(tables)).collect();

    let mut orphaned = String::new();
    for (index, item) in new_items.iter().enumerate() {
        let reusable = unused_tables.iter().position(|(old_index, _)| {
            let old_item = &old_items[*old_index];
            old_item == item || (*old_index == index && !new_items.contains(old_item))
        });
        let (mut table, old_item, old_values) = match reusable {
            Some(position) => {
                let (old_index, table) = unused_tables.remove(position);
                let old_values = old_toml[name][old_index].as_table()?.clone();
                (table, Some(&old_items[old_index]), old_values)
            }
            None => (Table::new(), None, Table::new()),
        };

        let new_values = new_toml[name][index].as_table()?;
        orphaned += &apply_differences(&mut table, &old_values, new_values);
        orphaned += &update_inner(&mut table, (old_item, &old_values), (item, new_values))?;
        forget_position(&mut table);
        tables.push(table);
    }
    Some(orphaned)
}

/// Makes `toml_edit` write a table after the one before it, and not where it was read from.
fn forget_position(table: &mut Table) {
    table.set_position(None);
    for (_, item) in table.iter_mut() {
        match item {
            Item::Table(inner) => forget_position(inner),
            Item::ArrayOfTables(tables) => tables.iter_mut().for_each(forget_position),
            _ => {}
        }
    }
}

fn update_marks(parent: &mut Table, old: Written<Mark>, new: Written<Mark>) -> Option<String> {
    update_list(parent, "mark", old, new, |_, _, _| Some(String::new()))
}

fn update_builds(step: &mut Table, old: Written<Build>, new: Written<Build>) -> Option<String> {
    update_list(
        step,
        "build",
        old,
        new,
        |table, (old, old_toml), (new, new_toml)| {
            let old = old.cloned().unwrap_or_default();
            let mut orphaned = String::new();
            if old.settings != new.settings {
                let [old_settings, new_settings] = [old_toml, new_toml].map(|toml| {
                    let settings = toml.get("settings").and_then(Item::as_table);
                    settings.cloned().unwrap_or_default()
                });
                let key = key_to_write(table, "settings");
                let old_table = table.remove(&key).and_then(|item| item.into_table().ok());
                let mut settings = old_table.unwrap_or_default();
                orphaned += &apply_differences(&mut settings, &old_settings, &new_settings);
                // A later assignment overrides an earlier one, so their order matters.
                let place = |key: &str| {
                    new_settings
                        .iter()
                        .position(|(name, _)| name == lookup::normalize(key))
                };
                settings.sort_values_by(|a, _, b, _| place(a).cmp(&place(b)));
                if !settings.is_empty() {
                    table.insert(&key, Item::Table(settings));
                }
            }
            if old.marks != new.marks {
                orphaned += &update_marks(table, (&old.marks, old_toml), (&new.marks, new_toml))?;
            }
            Some(orphaned)
        },
    )
}

/// Returns each pane's chosen value of a setting, or `None` for a pane that has the default.
fn choice_in_each_pane(figure: &Figure, key: Key) -> Vec<Option<&Value>> {
    figure
        .panes
        .iter()
        .map(|pane| pane.chosen.get(&key))
        .collect()
}

/// Parses the text of a step, lets `edit` change its table, and returns the new text. The orphaned
/// comments that `edit` returns go at the end.
fn edit_step(text: &str, edit: impl FnOnce(&mut Table) -> Option<String>) -> Option<String> {
    let mut document: DocumentMut = text.parse().ok()?;
    let step = document
        .get_mut("step")?
        .as_array_of_tables_mut()?
        .get_mut(0)?;
    let orphaned = edit(step)?;
    Some(format!("{document}{orphaned}"))
}

/// Edits each key of `table` whose value differs between `old` and `new`. Nested tables are left
/// alone. Returns the orphaned comments.
fn apply_differences(table: &mut Table, old: &Table, new: &Table) -> String {
    let value_text = |values: &Table, name: &str| {
        values
            .get(name)
            .map(|item| item.to_string().trim().to_owned())
    };
    let only_in_old = old.iter().filter(|(name, _)| !new.contains_key(name));

    let mut orphaned = String::new();
    for (name, item) in new.iter().chain(only_in_old) {
        if !item.is_value() || value_text(old, name) == value_text(new, name) {
            continue;
        }
        let value = match new.get(name).and_then(Item::as_value) {
            Some(value) => Some(value.clone()),
            // The unwanted value is not in this table, so it comes from the preset. There is no key
            // to remove, and the value must be switched off instead.
            None if find_key(table, name).is_none() => switched_off(item),
            None => None,
        };
        orphaned += &set_or_remove(table, name, value);
    }
    orphaned
}

/// Returns the value that cancels `item`: `""` for a string and `false` for a boolean. Other types
/// have no such value.
fn switched_off(item: &Item) -> Option<toml_edit::Value> {
    match item.as_value()? {
        toml_edit::Value::String(_) => Some("".into()),
        toml_edit::Value::Boolean(_) => Some(false.into()),
        _ => None,
    }
}

/// Returns the key that `table` uses for `name`, if it has one. The author may have written
/// `lod_bias` for `lod-bias`, or `description` for `caption`.
pub fn find_key(table: &dyn TableLike, name: &str) -> Option<String> {
    table
        .iter()
        .map(|(key, _)| key)
        .find(|key| lookup::normalize(key).replace("description", "caption") == name)
        .map(str::to_owned)
}

/// Returns the key that `table` already uses for `name`, or else `name` itself.
fn key_to_write(table: &dyn TableLike, name: &str) -> String {
    find_key(table, name).unwrap_or_else(|| name.into())
}

/// Returns the spaces and the comment around a key's value, which `toml_edit` calls its decor.
fn value_decor(table: &dyn TableLike, key: &str) -> Decor {
    match table.get(key).and_then(Item::as_value) {
        Some(value) => value.decor().clone(),
        None => Decor::default(),
    }
}

/// Sets a key's value. A key that already exists keeps its line, its spelling and its comments.
pub fn set_value(table: &mut dyn TableLike, name: &str, mut value: toml_edit::Value) {
    let key = key_to_write(table, name);
    *value.decor_mut() = value_decor(table, &key);
    *table.entry(&key).or_insert(Item::None) = Item::Value(value);
}

/// Removes a key. Returns the comments that were above it and beside it, one on each line.
fn remove_value(table: &mut dyn TableLike, name: &str) -> String {
    let key = key_to_write(table, name);
    let decor = value_decor(table, &key);
    let above = table.key(&key).and_then(|key| key.leaf_decor().prefix());
    let beside = decor.suffix();
    let orphaned = [above, beside]
        .into_iter()
        .filter_map(|raw_text| raw_text?.as_str())
        .flat_map(str::lines)
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .map(|line| format!("{line}\n"))
        .collect();

    table.remove(&key);
    orphaned
}

/// Sets a key's value, or removes the key if `value` is `None`. Returns the orphaned comments.
fn set_or_remove(table: &mut dyn TableLike, name: &str, value: Option<toml_edit::Value>) -> String {
    match value {
        Some(value) => {
            set_value(table, name, value);
            String::new()
        }
        None => remove_value(table, name),
    }
}

/// Returns the step's `[[step.NAME]]` tables, and adds an empty list of them if there is none. An
/// inline list, such as `pane = [{ filter = "nearest" }]`, is converted to that form.
fn array_of_tables<'a>(step: &'a mut Table, name: &str) -> Option<&'a mut ArrayOfTables> {
    let item = step
        .entry(&key_to_write(step, name))
        .or_insert(ArrayOfTables::new().into());
    *item = match std::mem::take(item).into_array_of_tables() {
        Ok(tables) => Item::ArrayOfTables(tables),
        Err(unconverted) => unconverted,
    };
    item.as_array_of_tables_mut()
}
