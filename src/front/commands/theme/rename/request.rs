//! All that one rename stands for.
//!
//! `brand` to `primary` may be `--brand` to `--primary`, the path `color.brand` in a token file,
//! and in Tailwind also `--color-brand: var(--brand)` and the classes such as `bg-brand`.

use std::path::{Path, PathBuf};

use super::refused;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::text::words::NameStyle;
use crate::base::text::{closest, is_name_byte};
use crate::front::cli::RenameArgs;
use crate::loading::config::Config;
use crate::loading::tailwind;
use crate::loading::theme::edit::keys::{Keys, Paths};
use crate::model::settings::variable_name;
use crate::model::syntax::Syntax;
use crate::model::syntax::classes::utilities::Utility;
use crate::model::syntax::classes::{Setups, Tailwind, Value};
use crate::model::theme::{Naming, Theme, Token};
use crate::output::codemod::rename::Rename;
use crate::output::codemod::rename::classes::ClassRename;
use crate::platform::files;

pub struct Request {
    pub token: Rename,
    /// The new name is a token already.
    pub merges: bool,
    /// The old and the new path, if a token file has it under a path.
    pub path: Option<(Keys, Keys)>,
    /// The entry of Tailwind's `@theme` that gives it its classes, if that has another name.
    pub entry: Option<Rename>,
    pub class: Option<ClassRename>,
    /// Version 3's config, if the classes have their name from there.
    pub class_config: Option<PathBuf>,
    pub setups: Option<Box<dyn Setups>>,
    pub notes: Vec<String>,
}

pub fn no_such_token(name: &str, theme: &Theme) -> Error {
    let nearest = closest(name, theme.tokens.iter().map(|token| &*token.name)).unwrap_or_default();
    Error::usage(format!("the theme has no token {name}; did you mean {nearest}?"))
}

/// `brand`, `--brand`, `var(--brand)` and `color.brand` all name a token. The last also has a path.
fn name_and_path(written: &str, theme: &Theme, naming: &Naming) -> (String, Option<Keys>) {
    let path = Keys::from_iter(written.split(['.', '/']).map(String::from));
    let by_path = || theme.tokens.iter().find(|token| *token.path() == path);
    let name = variable_name(written);
    match theme.token(&name).or_else(by_path) {
        Some(token) => (token.name.to_string(), Some(token.path().into_owned())),
        None if path.len() > 1 && !written.starts_with("--") => (naming.of_path(&path), Some(path)),
        None => (name, None),
    }
}

impl Request {
    pub fn new(
        arguments: &RenameArgs,
        config: &Config,
        theme: &Theme,
        naming: &Naming,
    ) -> Result<Self> {
        let (old, _) = name_and_path(&arguments.old, theme, naming);
        let (new, new_path) = name_and_path(&arguments.new, theme, naming);
        let (token, merges) = (theme.token(&old), theme.token(&new).is_some());
        if new.len() == "--".len() || !new.bytes().all(is_name_byte) {
            return Err(Error::usage(format!(
                "`{}` is no plain name; use letters, digits, `-` and `_`",
                arguments.new
            )));
        }
        // Without the old token, its source has been renamed already, and only the uses are left.
        if token.is_none() && !merges {
            return Err(no_such_token(&old, theme));
        }
        if old == new {
            return Err(Error::usage(format!("both names are {old}; give another one")));
        }
        let mut request = Self {
            path: token.and_then(|token| paths_of(token, &new, new_path, theme, naming)),
            token: Rename { old, new },
            merges,
            entry: None,
            class: None,
            class_config: None,
            setups: None,
            notes: Vec::new(),
        };
        if config.reads_classes() || tailwind::is_used(&config.root, theme) {
            let setups = tailwind::setups(&config.root, theme, false);
            if let Some(file) = theme.files.first() {
                request.add_version_4(theme, &setups.of(file), arguments.force)?;
            }
            if let Some(file) = tailwind::config_in(&config.root) {
                request.add_version_3(&setups.of(&file), file);
            }
            request.setups = Some(setups);
        }
        Ok(request)
    }

    /// The token, and its entry in `@theme`.
    pub fn variables(&self) -> impl Iterator<Item = &Rename> {
        std::iter::once(&self.token).chain(&self.entry)
    }

    fn add_version_4(&mut self, theme: &Theme, tailwind: &Tailwind, is_forced: bool) -> Result<()> {
        let Some(css) = &theme.provided.tailwind else { return Ok(()) };
        // With `prefix(tw)`, `--color-brand` in the source is `--tw-color-brand` on the page.
        let in_source =
            |name: &str| name.strip_prefix(&css.prefixed("--")).map(|rest| format!("--{rest}"));
        let [old, new] =
            [&self.token.old, &self.token.new].map(|name| in_source(name).unwrap_or(name.clone()));
        if css.variables.contains_key(&old)
            || (theme.token(&self.token.old).is_none() && css.variables.contains_key(&new))
        {
            match (old.strip_prefix("--color-"), new.strip_prefix("--color-")) {
                (Some(old), Some(new)) => {
                    self.class = Some(ClassRename { old: old.into(), new: new.into() })
                }
                _ if is_forced => {
                    self.notes.push(format!("The classes for {old} are not renamed."))
                }
                _ => {
                    return Err(refused(format!(
                        "{old} is in Tailwind's @theme, and its classes can be renamed only from one --color-NAME to another; pass --force, and rename them by hand"
                    )));
                }
            }
            self.entry = (old != self.token.old).then_some(Rename { old, new });
            return Ok(());
        }
        // `--color-brand: var(--brand)` only passes the token on, so it follows the token's name.
        let [old_class, new_class] = [&self.token.old, &self.token.new].map(|name| &name[2..]);
        let passes_on = |class: &str, token: &String| {
            css.variables
                .get(&format!("--color-{class}"))
                .map(|used| used[0] == *token && used.len() == 2)
        };
        if passes_on(old_class, &self.token.old) == Some(true) {
            let is_free = !theme.provided.has(&css.prefixed(&format!("--color-{new_class}")));
            if passes_on(new_class, &self.token.new).unwrap_or(is_free)
                && css.prefix.is_empty()
                && are_plain(tailwind, [old_class, new_class])
            {
                self.entry = Some(Rename {
                    old: format!("--color-{old_class}"),
                    new: format!("--color-{new_class}"),
                });
                self.class = Some(ClassRename { old: old_class.into(), new: new_class.into() });
            } else {
                self.notes.push(keeps_classes(old_class));
            }
        }
        Ok(())
    }

    /// `colors: { brand: 'var(--brand)' }` follows the token's name too.
    fn add_version_3(&mut self, tailwind: &Tailwind, file: PathBuf) {
        let [old, new] = [&self.token.old, &self.token.new]
            .map(|name| name.strip_prefix("--color-").unwrap_or(&name[2..]));
        let stands_for = |class: &str, token: &str| {
            tailwind
                .colors
                .get(class)
                .map(|value| matches!(value, Value::Variable { name, .. } if **name == *token))
        };
        if tailwind.is_modern || stands_for(old, &self.token.old) != Some(true) {
            return;
        }
        let class = ClassRename { old: old.into(), new: new.into() };
        let text = files::read_text(&file, limits::THEME_BYTES).unwrap_or_default();
        let is_plain = are_plain(tailwind, [old, new]);
        match stands_for(new, &self.token.new) {
            Some(true) if is_plain => self.class = Some(class),
            None if is_plain && class.key_in_config(&text, &self.token.old).is_some() => {
                (self.class, self.class_config) = (Some(class), Some(file));
            }
            _ => self.notes.push(keeps_classes(old)),
        }
    }
}

/// Whether the usual classes with these names mean a colour and nothing else.
fn are_plain(tailwind: &Tailwind, names: [&str; 2]) -> bool {
    let mut utilities = ["bg", "text", "border"].into_iter().filter_map(Utility::named);
    utilities.all(|utility| !names.iter().any(|name| tailwind.has_other_meaning(utility, name)))
}

fn keeps_classes(name: &str) -> String {
    format!("Classes such as bg-{name} keep their name, and still follow the token.")
}

/// `None` if the token's name is written out in its source, and does not come from a path.
fn paths_of(
    token: &Token,
    new: &str,
    new_path: Option<Keys>,
    theme: &Theme,
    naming: &Naming,
) -> Option<(Keys, Keys)> {
    if Syntax::is_known(Path::new(&*token.about.origin)) {
        return None;
    }
    let old = token.path().into_owned();
    // A Themeizer document joins the parts as they are.
    let as_written = Naming { style: NameStyle::Preserve, ..Naming::default() };
    let naming = [naming, &as_written].into_iter().find(|own| own.of_path(&old) == *token.name);
    let new = new_path.or_else(|| Paths::of(theme).for_name(new, token, naming?))?;
    Some((old, new))
}
