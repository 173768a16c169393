//! Gives a page on disk an origin, so that `/site.css` and module scripts work without a server.
//!
//! The browser's requests to that origin are answered from the folder. For the page
//! `dist/help/a.html` in the folder `app`:
//!
//! ```text
//! href="../site.css"  →  /~/dist/site.css  →  app/dist/site.css
//! href="/site.css"    →  /site.css         →  the first of app/dist/help, app/dist and app that has it
//! ```

use std::path::{Component, Path, PathBuf};

use percent_encoding::percent_decode_str;
use url::Url;

use crate::base::limits;
use crate::base::text::encoding;
use crate::platform::files;

/// No name server knows `.invalid`, so nothing for this origin can leave the machine.
const ROOT: &str = "https://files.invalid/~";

pub struct Folder {
    pub root: PathBuf,
    /// Inside `root`.
    pub page: PathBuf,
}

impl Folder {
    pub fn page_url(&self) -> Option<Url> {
        let mut url = Url::parse(ROOT).ok()?;
        let parts = self.page.strip_prefix(&self.root).ok()?.iter();
        url.path_segments_mut().ok()?.extend(parts.map(|part| part.to_string_lossy()));
        Some(url)
    }

    /// The file that a URL stands for, if a page may read it.
    pub fn file(&self, url: &Url) -> Option<PathBuf> {
        if url.origin() != Url::parse(ROOT).ok()?.origin() {
            return None;
        }
        let path = percent_decode_str(url.path()).decode_utf8().ok()?;
        let find_in = |folder: &Path, inner: &str| {
            let inner = Path::new(inner.trim_start_matches('/'));
            let stays_inside = inner.components().all(|part| matches!(part, Component::Normal(_)));
            let file = folder.join(inner);
            let file = if file.is_dir() { file.join("index.html") } else { file };
            (stays_inside && file.is_file() && !self.is_hidden(&file)).then_some(file)
        };
        match path.strip_prefix("/~/") {
            Some(inner) => find_in(&self.root, inner),
            None => (self.page.ancestors().skip(1))
                .take_while(|folder| folder.starts_with(&self.root))
                .find_map(|folder| find_in(folder, &path)),
        }
    }

    /// A page's scripts have no business in `.env` or `.git`, but the page may lie in `.output`.
    fn is_hidden(&self, file: &Path) -> bool {
        let beyond_the_page = file.ancestors().take_while(|part| !self.page.starts_with(part));
        beyond_the_page
            .filter_map(Path::file_name)
            .any(|name| name.as_encoded_bytes().starts_with(b"."))
    }

    /// The content type and the bytes.
    pub fn read(&self, url: &Url) -> Option<(&'static str, Vec<u8>)> {
        let file = self.file(url)?;
        let mut bytes = files::read(&file, limits::STYLESHEET_BYTES).ok()?;
        let content_type = content_type(&file);
        if content_type.starts_with("text/") && str::from_utf8(&bytes).is_err() {
            bytes = encoding::decode(&bytes).ok()?.text.into_owned().into_bytes();
        }
        Some((content_type, bytes))
    }
}

/// Browsers tell other images, and fonts, by their bytes.
fn content_type(file: &Path) -> &'static str {
    match file.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase().as_str() {
        "html" | "htm" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "xhtml" => "application/xhtml+xml",
        "json" | "map" => "application/json",
        "svg" => "image/svg+xml",
        "wasm" => "application/wasm",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_find_their_files_and_nothing_hidden_or_outside() {
        let outer = tempfile::tempdir().unwrap();
        let root = outer.path().join("app");
        for name in ["../out.css", "site.css", ".env", ".out/site.css", ".out/a b/page.html"] {
            files::save(&root.join(name), b"").unwrap();
        }
        let folder = Folder { root: root.clone(), page: root.join(".out/a b/page.html") };
        for (link, expected) in [
            ("", Some(".out/a b/page.html")),
            ("../site.css?v=2", Some(".out/site.css")),
            ("../../site.css", Some("site.css")),
            ("/site.css", Some(".out/site.css")),
            ("/.env", None),
            ("../../../out.css", None),
            ("/~/..%2fout.css", None),
            ("https://example.com/site.css", None),
        ] {
            let url = folder.page_url().unwrap().join(link).unwrap();
            assert_eq!(folder.file(&url), expected.map(|name| root.join(name)), "{link}");
        }
    }
}
