//! The command line's grammar. The doc comments are the help text.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::front::commands::VerifyArgs;
use crate::loading::config::Flags;
use crate::model::settings::LARGEST_TOLERANCE;
use crate::output::compare::contrast::Level;
use crate::output::{export, report};

/// Finds literal colours in stylesheets and rewrites them to your theme's variables.
#[derive(Parser)]
#[command(
    name = "huelint",
    bin_name = "huelint",
    version,
    args_conflicts_with_subcommands = true,
    max_term_width = 100
)]
#[command(
    after_help = "Exit codes: 0 clean, 2 errors remain, 1 failure, 64 bad usage, 78 bad config or theme."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub check: CheckArgs,
    /// Never use colours in the output
    #[arg(long, global = true, overrides_with = "color", help_heading = "Terminal")]
    pub no_color: bool,
    /// Use colours even when the output is no terminal
    #[arg(long, global = true, help_heading = "Terminal")]
    pub color: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report literal colours, or fix them (the default)
    Check(Box<CheckArgs>),
    /// Write huelint.json for the project's tokens, or propose a theme from its stylesheets
    Init(Box<InitArgs>),
    /// Survey every colour in use, and how much of it is themed
    Audit(Box<AuditArgs>),
    /// Apply the safe fixes, then decide the rest one key at a time
    Migrate(Box<MigrateArgs>),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted because some editors always pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// List, build, compare and publish themes
    #[command(subcommand)]
    Theme(ThemeCommand),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// What huelint runs in a child process for a theme in Sass
    #[command(name = crate::loading::theme::sass::COMMAND, hide = true)]
    CompileSassTheme,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Theme")]
pub struct ThemeArgs {
    /// A token file, folder, glob or URL; repeat it to layer sources, and a later one wins
    #[arg(long, short = 'u', visible_alias = "url", value_name = "SOURCE")]
    pub tokens: Vec<String>,
    /// The reference theme [default: the only one, else light, else the first]
    #[arg(long, short, value_name = "NAME")]
    pub theme: Option<String>,
    /// HTTP headers for the theme's URL, as a JSON object
    #[arg(long, value_name = "JSON")]
    pub headers: Option<String>,
    /// Use the cached copy of a fetched theme, and never the network
    #[arg(long)]
    pub offline: bool,
    /// A config file, in place of the nearest huelint.json
    #[arg(long, short, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

impl ThemeArgs {
    pub fn flags(&self) -> Flags {
        Flags {
            config: self.config.clone(),
            tokens: self.tokens.clone(),
            theme: self.theme.clone(),
            headers: self.headers.clone(),
            offline: self.offline,
            ..Flags::default()
        }
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Files")]
pub struct FileArgs {
    /// Files, folders or globs [default: the working folder]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// An ignore file, in place of .huelintignore and .stylelintignore
    #[arg(long, short, value_name = "FILE")]
    pub ignore_path: Vec<PathBuf>,
    /// Skip files that match this .gitignore pattern
    #[arg(long, visible_alias = "ip", value_name = "PATTERN")]
    pub ignore_pattern: Vec<String>,
    /// Succeed when no file matches
    #[arg(long)]
    pub allow_empty_input: bool,
    /// Also read JavaScript and TypeScript: style templates, style objects and inline SVG
    #[arg(long)]
    pub scripts: bool,
    /// Also read Tailwind's classes with arbitrary colours, such as bg-[#2457d6]
    #[arg(long)]
    pub tailwind: bool,
    /// Also read the styles in server templates, such as ERB, Twig, Jinja, Blade and PHP
    #[arg(long)]
    pub templates: bool,
}

#[derive(Args)]
pub struct CheckArgs {
    #[command(flatten)]
    pub files: FileArgs,
    /// Check standard input; with --fix, print the fixed text
    #[arg(long, conflicts_with_all = ["paths", "staged", "since"])]
    pub stdin: bool,
    /// The file that standard input stands for, which gives its syntax and config
    #[arg(long, value_name = "FILE", conflicts_with_all = ["staged", "since"])]
    pub stdin_filename: Option<PathBuf>,
    /// Check the content that is staged in git
    #[arg(long, conflicts_with = "since")]
    pub staged: bool,
    /// Check the files changed since the merge base with this git reference
    #[arg(long, value_name = "REF")]
    pub since: Option<String>,

    #[command(flatten)]
    pub theme: ThemeArgs,

    /// Apply the safe fixes, and print their diff
    #[arg(long, help_heading = "Fixing")]
    pub fix: bool,
    /// Print only the diff that --fix would make, and write nothing
    #[arg(long, help_heading = "Fixing")]
    pub diff: bool,
    /// Also apply the fixes that a person should review
    #[arg(long, help_heading = "Fixing")]
    pub unsafe_fixes: bool,
    /// Rewrite uses of Sass, Less and Stylus variables that are provably one colour
    #[arg(long, help_heading = "Fixing")]
    pub follow_variables: bool,
    /// Fix a colour to a token that is at most this far away (CIEDE2000; 1 is barely visible)
    #[arg(long, value_name = "ΔE", value_parser = tolerance, help_heading = "Fixing")]
    pub tolerance: Option<f32>,
    /// Keep the literal as the fallback: var(--brand, #2457d6)
    #[arg(long, help_heading = "Fixing")]
    pub keep_fallback: bool,

    /// The report's format
    #[arg(long, short, value_enum, default_value_t, value_name = "NAME", help_heading = "Report")]
    pub formatter: report::Format,
    /// Also write the report to this file
    #[arg(long, short, value_name = "FILE", help_heading = "Report")]
    pub output_file: Option<PathBuf>,
    /// Report errors only
    #[arg(long, short, help_heading = "Report")]
    pub quiet: bool,
    /// Also say which config and theme were used, which files were skipped, and why each token was chosen
    #[arg(long, short, help_heading = "Report")]
    pub verbose: bool,
    /// Exit 2 when there are more warnings than this
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, help_heading = "Report")]
    pub max_warnings: Option<i64>,
    /// Report disable comments that hide nothing
    #[arg(long, help_heading = "Report")]
    pub report_needless_disables: bool,
    /// Act as if there were no disable comments
    #[arg(long, help_heading = "Report")]
    pub ignore_disables: bool,

    /// Record today's problems in huelint-baseline.json, so that only new ones are reported
    #[arg(long, group = "baseline_action", conflicts_with_all = ["diff", "stdin"], help_heading = "Baseline")]
    pub write_baseline: bool,
    /// Drop the baseline's entries that are gone from the checked files
    #[arg(long, group = "baseline_action", conflicts_with_all = ["diff", "stdin"], help_heading = "Baseline")]
    pub prune_baseline: bool,
    /// Report everything, whatever the baseline holds
    #[arg(long, group = "baseline_action", help_heading = "Baseline")]
    pub no_baseline: bool,
}

impl CheckArgs {
    pub fn flags(&self) -> Flags {
        Flags {
            tolerance: self.tolerance,
            keep_fallback: self.keep_fallback,
            follow_variables: self.follow_variables,
            ignore_disables: self.ignore_disables,
            verbose: self.verbose,
            report_needless_disables: self.report_needless_disables,
            ..self.files.flags(self.theme.flags())
        }
    }
}

fn number_within(text: &str, range: std::ops::RangeInclusive<f32>) -> Result<f32, String> {
    let number = text.trim_end_matches('%').parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("give a number from {} to {}", range.start(), range.end()))
}

fn tolerance(text: &str) -> Result<f32, String> {
    number_within(text, 0.0..=LARGEST_TOLERANCE)
}

#[derive(Args)]
pub struct InitArgs {
    /// Propose a theme from the colours in the stylesheets
    #[arg(long)]
    pub from_styles: bool,
    /// Give each colour a token for its role, and derive a dark theme
    #[arg(long, requires = "from_styles")]
    pub dark: bool,
    /// The share of colour uses that the proposed theme covers [default: 80; with --dark, all but the rarest]
    #[arg(long, value_name = "PERCENT", requires = "from_styles", value_parser = |text: &str| number_within(text, 1.0..=100.0))]
    pub coverage: Option<f32>,
    /// Let colours within this distance (CIEDE2000) share a token; the light theme changes by as much
    #[arg(long, value_name = "ΔE", requires = "dark", value_parser = |text: &str| number_within(text, 0.0..=10.0))]
    pub merge: Option<f32>,
    /// Ask nothing
    #[arg(long, short)]
    pub yes: bool,
    /// The theme's file, folder, glob or URL, in place of searching for one
    #[arg(
        long,
        short = 'u',
        visible_alias = "url",
        value_name = "SOURCE",
        conflicts_with = "from_styles"
    )]
    pub tokens: Vec<String>,
    #[command(flatten)]
    pub files: FileArgs,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum AuditFormat {
    #[default]
    #[value(alias = "text")]
    String,
    Json,
    Html,
}

#[derive(Args)]
pub struct AuditArgs {
    /// The output's format
    #[arg(long, short, alias = "format", value_enum, default_value_t, value_name = "NAME")]
    pub formatter: AuditFormat,
    /// Write to this file, and not to standard output
    #[arg(long, short, alias = "output", value_name = "FILE")]
    pub output_file: Option<PathBuf>,
    /// Also count the uses of preprocessor variables that are provably one colour
    #[arg(long)]
    pub follow_variables: bool,
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten)]
    pub theme: ThemeArgs,
}

#[derive(Args)]
pub struct MigrateArgs {
    /// Also rewrite uses of preprocessor variables that are provably one colour
    #[arg(long)]
    pub follow_variables: bool,
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten)]
    pub theme: ThemeArgs,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum TextOrJson {
    #[default]
    #[value(alias = "text")]
    String,
    Json,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum DiffFormat {
    #[default]
    #[value(alias = "text")]
    String,
    Json,
    #[value(alias = "md")]
    Markdown,
}

#[derive(Subcommand)]
pub enum ThemeCommand {
    /// Show every token with its value in each theme
    List {
        /// The output's format
        #[arg(long, short, alias = "format", value_enum, default_value_t, value_name = "NAME")]
        formatter: TextOrJson,
        #[command(flatten)]
        theme: ThemeArgs,
    },
    /// Write the theme as CSS or for another platform; without --format, the config's targets
    Build(Box<BuildArgs>),
    /// Work out a dark value for each colour token that has none
    Derive {
        #[arg(value_parser = ["dark"], value_name = "THEME")]
        name: String,
        #[command(flatten)]
        theme: ThemeArgs,
    },
    /// Fold each colour and its override for another theme into the token that has both
    Collapse(Box<CollapseArgs>),
    /// Rename a token everywhere, or merge it into another
    Rename(Box<RenameArgs>),
    /// Compare two versions of a theme, and say which version bump that needs
    Diff(Box<DiffArgs>),
    /// Check the WCAG 2 contrast of text and background pairs in every theme
    Contrast {
        /// The level to meet [default: AA]
        #[arg(long, value_enum, ignore_case = true)]
        level: Option<Level>,
        /// The output's format
        #[arg(long, short, alias = "format", value_enum, default_value_t, value_name = "NAME")]
        formatter: TextOrJson,
        #[command(flatten)]
        theme: ThemeArgs,
    },
    /// Open pages in a browser, and name the line behind each fault in another theme
    Verify(Box<VerifyArgs>),
    /// What the npm package runs to get the theme for a page
    #[command(hide = true)]
    ForPage {
        #[command(flatten)]
        theme: ThemeArgs,
    },
    /// Save the fetched theme to a file that you can commit
    Pull {
        /// The file to write [default: huelint-theme.json, or .css, beside the config]
        #[arg(long, short, alias = "output", value_name = "FILE")]
        output_file: Option<PathBuf>,
        #[command(flatten)]
        theme: ThemeArgs,
    },
    /// Publish the local tokens to a Themeizer server, after showing what would change
    Push {
        /// The server [default: the URL among the token sources]
        #[arg(value_name = "URL")]
        server: Option<String>,
        /// Do not ask
        #[arg(long, short)]
        yes: bool,
        #[command(flatten)]
        theme: ThemeArgs,
    },
}

#[derive(Args)]
pub struct BuildArgs {
    #[command(flatten)]
    pub target: export::Target,
    /// Write nothing, and exit 2 if a built file is out of date
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub theme: ThemeArgs,
}

#[derive(Args)]
pub struct CollapseArgs {
    #[command(flatten)]
    pub files: FileArgs,
    /// Print the diff, and write nothing
    #[arg(long)]
    pub diff: bool,
    /// How many uses a pair needs to get a new token [default: 3, and more in a large project]
    #[arg(long, value_name = "COUNT")]
    pub min_uses: Option<usize>,
    /// Also fold pairs that may render differently, although nothing shows that they do
    #[arg(long)]
    pub unsafe_fixes: bool,
    /// List every pair that is left
    #[arg(long, short)]
    pub verbose: bool,
    #[command(flatten)]
    pub theme: ThemeArgs,
}

#[derive(Args)]
pub struct RenameArgs {
    /// The token, as brand, --brand or color.brand
    #[arg(allow_hyphen_values = true)]
    pub old: String,
    /// Its new name, or the token to merge it into
    #[arg(allow_hyphen_values = true)]
    pub new: String,
    /// Print the diff, and write nothing
    #[arg(long)]
    pub diff: bool,
    /// Go on even if some page may look different afterwards
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub theme: ThemeArgs,
}

#[derive(Args)]
pub struct DiffArgs {
    /// The earlier theme: a file, folder, glob or URL
    pub old: String,
    /// The later theme
    pub new: String,
    /// Stylesheets in which to list the uses that a removal would break; if any, exit 2
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The output's format
    #[arg(long, short, alias = "format", value_enum, default_value_t, value_name = "NAME")]
    pub formatter: DiffFormat,
    /// HTTP headers for the URLs, as a JSON object
    #[arg(long, value_name = "JSON")]
    pub headers: Option<String>,
    /// A config file, in place of the nearest huelint.json
    #[arg(long, short, value_name = "FILE")]
    pub config: Option<PathBuf>,
}
