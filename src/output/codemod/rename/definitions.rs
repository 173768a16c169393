//! In a merge, takes the definitions that are no longer needed out of a theme's stylesheet.

use super::Rename;
use crate::base::text::var;
use crate::model::syntax::{Kind, NodeId, Sheet};
use crate::output::codemod::{Edit, removal};

/// Whose definitions go.
#[derive(Clone, Copy, PartialEq)]
pub enum Dropped {
    Old,
    /// The new name is an alias of the old, whose definitions have the values and take its name.
    Aliases,
}

/// With `is_redefined`, a component in the file gives the old token a value, and that stays.
pub fn drop(sheet: &Sheet, rename: &Rename, dropped: Dropped, is_redefined: bool) -> Vec<Edit> {
    let is_beside_new = |id: NodeId| {
        sheet.children(sheet.node(id).parent).any(|other| sheet.head(other) == rename.new)
    };
    let goes = |&id: &NodeId| match (dropped, sheet.node(id).kind) {
        (Dropped::Old, Kind::AtRule) => {
            sheet.head(id) == "@property" && sheet.value(id) == rename.old
        }
        (Dropped::Old, Kind::Declaration) if sheet.head(id) == rename.old => {
            !is_redefined || is_beside_new(id) || sheet.context(id).is_all_global()
        }
        (Dropped::Aliases, Kind::Declaration) if sheet.head(id) == rename.new => {
            var::name_in(sheet.bare_value(id).0) == Some(&rename.old)
        }
        _ => false,
    };
    removal::edits(sheet, &Vec::from_iter(sheet.ids().filter(goes)))
}
