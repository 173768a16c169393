//! The grammar of `huelint theme verify`. The doc comments are the help text.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use crate::front::cli::ThemeArgs;
use crate::output::report::Format;

#[derive(Args)]
#[command(mut_arg("offline", |offline| offline.help(
    "Block every request that is not to the page's own origin or folder, and use the cached theme"
)))]
pub struct VerifyArgs {
    /// URLs, HTML files, folders or globs [default: the config's verify.pages]
    #[arg(value_name = "PAGE")]
    pub pages: Vec<String>,
    /// Add the built theme to pages that do not load it
    #[arg(long)]
    pub add_theme: bool,
    /// Mend a dark theme that huelint derived, with other dark values or with rules
    #[arg(long, conflicts_with_all = ["save", "against", "tokens", "theme"])]
    pub fix: bool,
    /// Only record every element's computed colours, in this file
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Only list what changed since --save; exit 2 if the reference theme did
    #[arg(long, value_name = "FILE")]
    pub against: Option<PathBuf>,

    /// The browser's program [default: an installed Chrome, Chromium or Edge]
    #[arg(long, value_name = "PATH", help_heading = "Browser")]
    pub browser: Option<PathBuf>,
    /// Seconds to allow for each page
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, help_heading = "Browser")]
    pub timeout: Duration,
    /// A cookie for the page's origin
    #[arg(long, value_name = "NAME=VALUE", help_heading = "Browser")]
    pub cookie: Vec<String>,
    /// An HTTP header for the page's origin
    #[arg(long, short = 'H', value_name = "NAME: VALUE", help_heading = "Browser")]
    pub header: Vec<String>,

    /// The report's format
    #[arg(
        long,
        short,
        alias = "format",
        value_enum,
        default_value = "string",
        value_name = "NAME",
        help_heading = "Report"
    )]
    pub formatter: Formatter,
    /// Also write the report to this file; a page of HTML goes only there
    #[arg(long, short, alias = "output", value_name = "FILE", help_heading = "Report")]
    pub output_file: Option<PathBuf>,
    /// Report errors only
    #[arg(long, short, help_heading = "Report")]
    pub quiet: bool,
    /// Exit 2 when there are more warnings than this
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, help_heading = "Report")]
    pub max_warnings: Option<i64>,

    #[command(flatten)]
    pub theme: ThemeArgs,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let number = text.parse().ok().filter(|number| (0.1..=86_400.0).contains(number));
    number.map(Duration::from_secs_f64).ok_or_else(|| "give a number from 0.1 to 86400".into())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Formatter {
    Linter(Format),
    Html,
}

impl ValueEnum for Formatter {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Formatter>> = LazyLock::new(|| {
            Format::value_variants()
                .iter()
                .copied()
                .map(Formatter::Linter)
                .chain([Formatter::Html])
                .collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::Linter(format) => format.to_possible_value(),
            Self::Html => Some(PossibleValue::new("html")),
        }
    }
}
