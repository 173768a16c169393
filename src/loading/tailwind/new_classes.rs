//! Gives new tokens their classes, in the project's own Tailwind setup.
//!
//! Each goes into the scale of the utility that uses it, so that the class is the token's name:
//!
//! | `--text-muted` | becomes `text-muted` by |
//! |-|-|
//! | version 4 | `@theme inline { --text-color-muted: var(--text-muted) }`, in a file that each entry imports |
//! | version 3 | `theme: { extend: { textColor: { 'muted': 'var(--text-muted)' } } }` in the config |

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{Workspace, Workspaces, config};
use crate::base::text::words::NameStyle;
use crate::base::text::{Span, encoding, splice, var};
use crate::base::{limits, paths};
use crate::model::syntax::classes::utilities::{self, Utility};
use crate::model::syntax::classes::{Colors, Tailwind, is_in_group};
use crate::model::syntax::script::Table;
use crate::model::syntax::{self, Syntax};
use crate::model::theme::Theme;
use crate::platform::files;

/// One use of a token in a class.
pub struct Wanted<'a> {
    pub file: PathBuf,
    pub utility: &'static Utility,
    /// `muted` in `text-muted`. Empty for version 3's `DEFAULT`.
    pub name: &'a str,
    pub variable: &'a str,
    pub has_opacity: bool,
}

/// Where the new files go.
pub struct Files<'a> {
    /// It defines the variables, and each of Tailwind's entries is to import it.
    pub theme: &'a Path,
    /// For version 4's `@theme` block.
    pub classes: &'a Path,
}

#[derive(Default)]
pub struct Plan {
    /// The text of `Files::classes`, if any workspace needs it.
    pub classes: Option<String>,
    pub edits: Vec<Edit>,
    /// Some entry has been given an import of `Files::theme`.
    pub imports_theme: bool,
    pub warnings: Vec<String>,
}

pub struct Edit {
    pub path: PathBuf,
    pub before: Vec<u8>,
    pub after: Vec<u8>,
}

/// For each scale and name, the variable, and whether it has to take an opacity.
type Scales<'a> = BTreeMap<&'static str, BTreeMap<&'a str, (&'a str, bool)>>;

/// `is_used` says whether the project has a word such as `text-muted` already. Such a class would
/// begin to have an effect, so it is not made.
pub fn plan(root: &Path, wanted: &[Wanted], is_used: &dyn Fn(&str) -> bool, new: &Files) -> Plan {
    let workspaces = Workspaces::new(root, &Theme::default(), false);
    let mut by_home: IndexMap<PathBuf, (_, Vec<&Wanted>)> = IndexMap::new();
    for own in wanted {
        let workspace = workspaces.around(&own.file);
        by_home.entry(workspace.folder.clone()).or_insert((workspace, Vec::new())).1.push(own);
    }
    let modern = by_home.values().filter(|(workspace, _)| workspace.tailwind.is_modern);
    // All of version 4's entries share the one file, so its names have to be free in each.
    let setups = Vec::from_iter(modern.clone().map(|(workspace, _)| &*workspace.tailwind));
    let shared = scales(modern.flat_map(|(_, own)| own.iter().copied()), &setups, is_used);

    let mut plan = Plan::default();
    let mut by_config: IndexMap<PathBuf, (&Workspace, Vec<&Wanted>)> = IndexMap::new();
    for (workspace, own) in by_home.values() {
        let (mut imports, entries) = (vec![new.theme], workspaces.entries(workspace));
        if workspace.tailwind.is_modern && !shared.is_empty() && !entries.is_empty() {
            plan.classes = Some(theme_block(&shared));
            imports.push(new.classes);
        }
        for entry in entries {
            plan.imports_theme |= plan.edit(&entry, |text| with_imports(text, &entry, &imports));
        }
        if let Some(path) = &workspace.config {
            by_config.entry(path.clone()).or_insert((workspace, Vec::new())).1.extend(own);
        }
    }
    for (path, (workspace, own)) in by_config {
        let scales = scales(own.into_iter(), &[&workspace.tailwind], is_used);
        if !scales.is_empty() {
            plan.edit(&path, |text| with_scales(text, &scales, &workspace.tailwind.colors));
        }
    }
    plan
}

impl Plan {
    /// A file that cannot be changed costs only the short classes, so that is no error.
    fn edit(&mut self, path: &Path, change: impl FnOnce(&str) -> Result<String, String>) -> bool {
        let edit = files::read(path, limits::THEME_BYTES).and_then(|before| {
            let decoded = encoding::decode(&before)?;
            let after = decoded.encode(&change(&decoded.text)?)?;
            Ok(Edit { path: path.to_owned(), after, before: before.clone() })
        });
        match edit {
            Ok(edit) => self.edits.push(edit),
            Err(cause) => {
                self.warnings.push(format!(
                    "{} was left as it is, since {cause}; fixes will name the variables in brackets",
                    paths::display(path)
                ));
                return false;
            }
        }
        true
    }
}

/// Leaves out each name that any utility of its scale has a meaning or a use for already.
fn scales<'a>(
    wanted: impl Iterator<Item = &'a Wanted<'a>>,
    setups: &[&Tailwind],
    is_used: &dyn Fn(&str) -> bool,
) -> Scales<'a> {
    let mut scales = Scales::new();
    let is_modern = setups.iter().all(|tailwind| tailwind.is_modern);
    for own in wanted {
        let Some(scale) = own.utility.own_colors(is_modern) else { continue };
        let reads_scale = |utility: &&Utility| {
            utility.own_colors(is_modern) == Some(scale)
                || utility.doubtful_colors(is_modern).contains(&scale)
        };
        let is_free = |utility: &Utility| {
            let has_meaning = |tailwind: &&Tailwind| match own.name {
                "" => tailwind.color(utility, "").is_some(),
                name => {
                    tailwind.color(utility, name).is_some()
                        || tailwind.has_other_meaning(utility, name)
                }
            };
            !is_used(&format!("{}-{}", utility.name, own.name)) && !setups.iter().any(has_meaning)
        };
        if utilities::ALL.iter().filter(reads_scale).all(is_free) {
            let entry = scales.entry(scale).or_default().entry(own.name);
            entry.or_insert((own.variable, false)).1 |= own.has_opacity;
        }
    }
    scales
}

fn theme_block(scales: &Scales) -> String {
    let mut css =
        String::from("/* Tailwind's classes for the theme's tokens. */\n@theme inline {\n");
    for (scale, names) in scales {
        for (name, (variable, _)) in names {
            css += &format!("  --{scale}-{name}: {};\n", var::write(variable));
        }
    }
    css + "}\n"
}

fn line_ending(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}

/// Adds the imports after those that the stylesheet begins with, which is as late as CSS allows.
fn with_imports(text: &str, entry: &Path, targets: &[&Path]) -> Result<String, String> {
    let sheet = syntax::parse(text, Syntax::CSS).map_err(|past| past.describe(text))?;
    let is_import = |id: &u32| matches!(sheet.head(*id), "@import" | "@charset");
    let last = sheet.children(0).take_while(is_import).last().map(|id| sheet.node(id).value.end);
    let (ending, quote) = (line_ending(text), if text.contains("@import '") { '\'' } else { '"' });
    let import = |target: &&Path| {
        let path = paths::slashed(&paths::relative(target, entry.parent().unwrap_or(entry)));
        let path = path.replace(quote, &format!("\\{quote}"));
        format!("@import {quote}{}{path}{quote};", if path.starts_with("../") { "" } else { "./" })
    };
    let lines = Vec::from_iter(targets.iter().map(import)).join(ending);
    Ok(match last {
        Some(end) => match text[end..].trim_start().strip_prefix(';') {
            Some(rest) => [&text[..text.len() - rest.len()], ending, &lines, rest].concat(),
            None => [&text[..end], ";", ending, &lines, &text[end..]].concat(),
        },
        None => [&lines, ending, text].concat(),
    })
}

/// Adds the names under `theme.extend`, each into the innermost object that is there already.
fn with_scales(script: &str, scales: &Scales, colors: &Colors) -> Result<String, String> {
    let table = Table::of(script);
    let object = |keys: &[&str]| -> Result<Option<usize>, String> {
        // The value is no literal, or it has a spread that may replace what is added.
        let spread = [keys, &["*"]].concat();
        let is_computed = table.entries.iter().any(|own| own.keys == keys || own.keys == spread);
        let found = Vec::from_iter(table.objects.iter().filter(|(own, _)| own == keys));
        match found[..] {
            [] if !is_computed => Ok(None),
            [(_, offset)] if !is_computed => Ok(Some(*offset)),
            _ => Err("its theme cannot be read without running it".into()),
        }
    };
    let mut edits = Vec::new();
    let mut new_sections = Vec::new();
    for (scale, names) in scales {
        let section = NameStyle::Camel.join([*scale]);
        let members = Vec::from_iter(names.iter().map(|(name, &(variable, has_opacity))| {
            let value =
                if has_opacity { config::with_opacity(variable) } else { var::write(variable) };
            // A plain `red` would take the place of `red-600` and the rest of its group.
            let is_group = colors.iter().any(|(own, _)| is_in_group(own, name));
            match *name {
                "" => format!("DEFAULT: '{}',", var::write(variable)),
                name if is_group => format!("'{name}': {{ DEFAULT: '{value}' }},"),
                name if name.contains('-') => format!("'{name}': '{value}',"),
                name => format!("{name}: '{value}',"),
            }
        }));
        match object(&["theme", "extend", &section])? {
            Some(offset) => edits.push((offset, members)),
            None => new_sections.extend(nested(&section, members)),
        }
    }
    if !new_sections.is_empty() {
        edits.push(if let Some(offset) = object(&["theme", "extend"])? {
            (offset, new_sections)
        } else if let Some(offset) = object(&["theme"])? {
            (offset, nested("extend", new_sections))
        } else {
            let offset = object(&[])?.ok_or("it holds no object")?;
            (offset, nested("theme", nested("extend", new_sections)))
        });
    }
    edits.sort_by_key(|(offset, _)| *offset);
    let edits = edits.iter().map(|(at, lines)| (Span::new(*at, *at), laid_out(script, *at, lines)));
    Ok(splice(script, edits).map_or_else(|| script.to_owned(), |spliced| spliced.text))
}

fn nested(key: &str, lines: Vec<String>) -> Vec<String> {
    let inner = lines.into_iter().map(|line| format!("\t{line}"));
    [format!("{key}: {{")].into_iter().chain(inner).chain(["},".to_owned()]).collect()
}

/// The lines, whose depth is marked by tabs, as the first members of the object that opens just
/// before `offset`. They get the script's own indentation, quotes and line endings.
fn laid_out(script: &str, offset: usize, lines: &[String]) -> String {
    let indentation = |line: &str| line[..line.len() - line.trim_start().len()].to_owned();
    let is_indented_code = |line: &&str| {
        line.starts_with([' ', '\t']) && line.trim_start().starts_with(char::is_alphabetic)
    };
    let step = script.lines().find(is_indented_code).map_or("  ".into(), indentation);
    let outer = indentation(script[..offset].lines().next_back().unwrap_or_default());
    let quote = if script.matches('"').count() > script.matches('\'').count() { "\"" } else { "'" };
    let ending = line_ending(script);
    let mut text = String::new();
    for line in lines {
        text.extend([ending, &outer, &step, &line.replace('\t', &step).replace('\'', quote)]);
    }
    if script[offset..].starts_with('}') {
        text.extend([ending, &outer]);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn added(script: &str) -> Result<String, String> {
        let names = BTreeMap::from([("muted", ("--text-muted", false))]);
        with_scales(script, &Scales::from([("text-color", names)]), &Colors::default())
    }

    #[test]
    fn names_go_into_the_innermost_object_that_a_config_has() {
        let config = "export default {\n  theme: {\n    extend: {\n      textColor: {\n        \
            muted: 'var(--text-muted)',\n      },\n    },\n  },\n}";
        assert_eq!(
            added("export default {\n  theme: {\n    extend: {},\n  },\n}").unwrap(),
            config
        );
        assert_eq!(added("export default {\n  theme: {},\n}").unwrap(), config);
        assert_eq!(added("export default {}").unwrap(), config);
        let own = added("a = { theme: { extend: { textColor: { ink: \"#111\" } } } }").unwrap();
        assert!(own.contains("textColor: {\n  muted: \"var(--text-muted)\", ink:"), "{own}");
    }

    #[test]
    fn a_config_that_has_to_be_run_is_left() {
        for script in [
            "export default { theme }",
            "export default { theme: { ...shared } }",
            "export default { theme: { extend: { textColor: ({ theme }) => theme('a') } } }",
            "const a = { b: 1 }; export default { content: [] }",
            "export { default } from './shared.js'",
        ] {
            assert!(added(script).is_err(), "{script}");
        }
    }

    #[test]
    fn imports_follow_the_leading_ones() {
        let with = |text| with_imports(text, Path::new("/a/src/app.css"), &[Path::new("/a/t.css")]);
        for (before, after) in [
            (
                "@import 'tailwindcss';\r\na {}",
                "@import 'tailwindcss';\r\n@import '../t.css';\r\na {}",
            ),
            ("@import \"tailwindcss\"", "@import \"tailwindcss\";\n@import \"../t.css\";"),
            ("@tailwind base;", "@import \"../t.css\";\n@tailwind base;"),
        ] {
            assert_eq!(with(before).unwrap(), after);
        }
    }
}
