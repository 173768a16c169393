//! Keeps a large theme in its resolved form, since reading it is most of a run over one file.

use super::{ThemeSpec, is_data_file};
use crate::base::paths;
use crate::model::theme::Theme;
use crate::platform::cache::{Entry, Stamp};

/// A smaller theme is read as fast as its copy would be.
const FEWEST_BYTES: u64 = 16 * 1024;

pub struct CachedTheme {
    entry: Entry,
    stamps: Vec<Stamp>,
}

impl CachedTheme {
    /// `None` unless every source is one local file that needs no compiler.
    pub fn of(spec: &ThemeSpec) -> Option<Self> {
        let mut stamps = Vec::new();
        for source in spec.all_sources() {
            let path = source.path();
            let is_plain = source.url().is_none()
                && (is_data_file(&path) || paths::has_extension(&path, &["css"]));
            stamps.push(Stamp::of(&path).filter(|_| is_plain)?);
        }
        if stamps.iter().map(|stamp| stamp.size).sum::<u64>() < FEWEST_BYTES {
            return None;
        }
        // Messages in the theme name files from the working folder.
        let key = format!(
            "{:?}",
            (&spec.sources, &spec.themes, &spec.reference, &spec.naming, paths::current_dir())
        );
        Some(Self { entry: Entry::of(["theme", &key])?, stamps })
    }

    pub fn read(&self) -> Option<Theme> {
        let (stamps, theme, abouts): (Vec<Stamp>, Theme, _) =
            postcard::from_bytes(&self.entry.read()?).ok()?;
        (stamps == self.stamps).then(|| theme.restored(&abouts))
    }

    pub fn write(&self, theme: &Theme) {
        self.entry.write(&(&self.stamps, theme, theme.abouts()));
    }
}
