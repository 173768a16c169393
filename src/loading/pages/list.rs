//! The pages to open: URLs, files, folders and globs, from the arguments or from the config.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use url::Url;

use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::loading::config::{Config, expand};
use crate::platform::browser::{Credentials, Folder, Site};
use crate::platform::files::{self, git};
use crate::platform::remote;

pub struct Page {
    /// For messages. It has no query, since that may hold a secret.
    pub name: String,
    /// For `--save`. It has no origin either, since a port changes from run to run.
    pub key: String,
    pub site: Site,
}

/// What the command line says.
pub struct Requested<'a> {
    pub pages: &'a [String],
    pub headers: &'a [String],
    pub cookies: &'a [String],
    /// The report's file, which is HTML and may lie among the pages.
    pub output: Option<&'a Path>,
}

/// The pages, and a message for each argument that leads to none.
pub fn list(config: &Config, requested: &Requested) -> Result<(Vec<Page>, Vec<String>)> {
    let expanded = |text: &String| expand(text).map_err(|cause| config.error(cause));
    let in_config = || config.file.verify.pages.all().iter().map(expanded);
    let (written, base) = match requested.pages {
        [] => (in_config().collect::<Result<Vec<_>>>()?, config.root.as_path()),
        given => (given.to_vec(), paths::current_dir()),
    };
    if written.is_empty() {
        return Err(Error::usage(
            "name the pages to open: URLs, HTML files or folders, as arguments or under `verify.pages` in huelint.json",
        ));
    }
    let own_urls: Vec<Url> = in_config().flatten().filter_map(|text| as_url(&text)?.ok()).collect();
    // An entry whose variable is not set may be any site.
    let names_no_site = own_urls.is_empty() && in_config().all(|entry| entry.is_ok());
    let is_offline = config.flags.offline;
    let (mut pages, mut problems) = (Vec::new(), Vec::new());
    for text in &written {
        let mut url = match as_url(text) {
            Some(Ok(url)) if url.scheme() != "file" => url,
            Some(Err(cause)) => {
                return Err(Error::usage(format!("a page's URL is not valid: {cause}")));
            }
            file_url => {
                let path = file_url.and_then(|url| url.ok()?.to_file_path().ok());
                let text = path.map_or(text.clone(), |path| paths::slashed(&path));
                let mut found = on_disk(config, base, &text)?;
                found.retain(|own| {
                    requested.output.map(paths::absolute).as_ref() != Some(&own.page)
                });
                if found.is_empty() {
                    // It may be a URL without its scheme, and hold a password or a key.
                    let text = text.split('?').next().unwrap_or_default();
                    let text = text.rsplit('@').next().unwrap_or_default();
                    problems.push(format!("{text}: there is no HTML file there; check the path, or begin a URL with http://"));
                }
                pages.extend(found.into_iter().filter_map(|folder| file_page(config, folder)));
                continue;
            }
        };
        // The config's login is for the config's site, whatever other URL is given.
        let is_configs = names_no_site || own_urls.iter().any(|own| own.origin() == url.origin());
        let mut credentials =
            if is_configs { from_config(config)? } else { Credentials::default() };
        add_from_flags(&mut credentials, requested)?;
        credentials.take_from(&mut url).map_err(Error::usage)?;
        let route = url.fragment().filter(|route| route.starts_with(['/', '!']));
        let route =
            route.and_then(|route| route.split('?').next()).map(|route| format!("#{route}"));
        let [name, key] = [remote::shown(&url), url.path().to_owned()]
            .map(|start| credentials.scrub(&(start + route.as_deref().unwrap_or_default())));
        pages.push(Page { name, key, site: Site { url, folder: None, credentials, is_offline } });
    }
    Ok((distinct(pages), problems))
}

fn as_url(text: &str) -> Option<Result<Url, url::ParseError>> {
    let (scheme, _) = text.split_once("://")?;
    ["http", "https", "file"].contains(&&*scheme.to_ascii_lowercase()).then(|| Url::parse(text))
}

/// Drops a page that is named twice, and numbers those that would share a key.
fn distinct(all: Vec<Page>) -> Vec<Page> {
    let (mut pages, mut counts) = (Vec::<Page>::new(), FxHashMap::<String, usize>::default());
    for mut page in all {
        let count = counts.entry(page.key.clone()).or_default();
        if *count > 0
            && pages.iter().any(|own| own.site.url == page.site.url && own.name == page.name)
        {
            continue;
        }
        *count += 1;
        if *count > 1 {
            page.key += &format!(" ({count})");
        }
        pages.push(page);
    }
    pages
}

fn on_disk(config: &Config, base: &Path, text: &str) -> Result<Vec<Folder>> {
    let path = paths::normalize(&base.join(text));
    let (folder, found): (PathBuf, Vec<PathBuf>) = if path.is_file() {
        (path.parent().unwrap_or(base).to_owned(), vec![path])
    } else {
        let (folder, mut found) = files::list(base, text)?;
        found.retain(|path| paths::has_extension(path, &["html", "htm", "xhtml"]));
        (folder, found)
    };
    // A page may link to anything in its project, such as ../node_modules.
    let root = match folder.starts_with(&config.root) {
        true => &config.root,
        false => git::root_of(&folder).unwrap_or(&folder),
    };
    Ok(found.into_iter().map(|page| Folder { root: root.to_owned(), page }).collect())
}

fn file_page(config: &Config, folder: Folder) -> Option<Page> {
    let name = paths::display(&folder.page);
    let key = paths::slashed(&paths::relative(&folder.page, &config.root));
    let (url, credentials) = (folder.page_url()?, Credentials::default());
    let site = Site { url, folder: Some(folder), credentials, is_offline: config.flags.offline };
    Some(Page { name, key, site })
}

fn from_config(config: &Config) -> Result<Credentials> {
    let (mut credentials, verify) = (Credentials::default(), &config.file.verify);
    let bad = |cause: String| config.error(format!("`verify`: {cause}"));
    for (name, value) in &verify.headers {
        credentials.add_header(name, &expand(value).map_err(bad)?).map_err(bad)?;
    }
    for (name, value) in &verify.cookies {
        credentials.add_cookies(&format!("{name}={}", expand(value).map_err(bad)?)).map_err(bad)?;
    }
    Ok(credentials)
}

/// clap would quote a bad value, so these are taken apart here.
fn add_from_flags(credentials: &mut Credentials, requested: &Requested) -> Result<()> {
    for header in requested.headers {
        let parts = header.split_once(':').ok_or_else(|| "write it as 'NAME: VALUE'".to_owned());
        parts
            .and_then(|(name, value)| credentials.add_header(name.trim(), value))
            .map_err(|cause| Error::usage(format!("--header: {cause}")))?;
    }
    for cookies in requested.cookies {
        credentials
            .add_cookies(cookies)
            .map_err(|cause| Error::usage(format!("--cookie: {cause}")))?;
    }
    Ok(())
}
