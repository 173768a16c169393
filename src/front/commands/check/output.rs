//! Sends the diff, the report and fixed standard input each to its stream.

use std::io::IsTerminal;

use super::file::Outcome;
use super::source::Source;
use crate::base::error::Result;
use crate::base::paint::Paint;
use crate::base::text::counted;
use crate::front::cli::CheckArgs;
use crate::output::diff;
use crate::output::report::{Format, Summary};
use crate::platform::files;
use crate::platform::terminal;

pub struct Output<'a> {
    arguments: &'a CheckArgs,
    pub paint: Paint,
    /// With `--stdin --fix`, the text that stdout is for.
    text: Option<Vec<u8>>,
    /// The report so far, where it has to follow the diffs or also goes to a file.
    held: Option<String>,
    has_parts: bool,
    /// The first failure to print. The run goes on, so that it still fixes every file.
    printed: Result<()>,
}

impl<'a> Output<'a> {
    pub fn new(arguments: &'a CheckArgs, source: &Source) -> Self {
        let text = match source {
            Source::Stdin(bytes) if arguments.fix && !arguments.diff => Some(bytes.clone()),
            _ => None,
        };
        let paint = match (&arguments.output_file, &text) {
            (Some(_), _) => Paint::Plain,
            (None, Some(_)) => terminal::stderr_paint(),
            (None, None) => terminal::stdout_paint(),
        };
        let follows_diffs = arguments.fix && arguments.formatter == Format::String;
        let is_held =
            follows_diffs || text.is_some() || arguments.diff || arguments.output_file.is_some();
        let mut output = Self {
            arguments,
            paint,
            text,
            held: is_held.then(String::new),
            has_parts: false,
            printed: Ok(()),
        };
        output.report(&arguments.formatter.opening());
        output
    }

    fn print(&mut self, bytes: &[u8]) {
        if self.printed.is_ok() && !bytes.is_empty() {
            self.printed = terminal::print(bytes);
        }
    }

    fn report(&mut self, part: &str) {
        match &mut self.held {
            Some(held) => held.push_str(part),
            None => self.print(part.as_bytes()),
        }
    }

    pub fn file(&mut self, outcome: Outcome) {
        let arguments = self.arguments;
        if self.text.is_some() {
            self.text = outcome.fixed.or(self.text.take());
        } else if (arguments.diff || arguments.formatter == Format::String)
            && !outcome.diff.is_empty()
        {
            // Anything but a terminal gets the exact bytes, for `git apply`.
            match std::io::stdout().is_terminal() || self.paint != Paint::Plain {
                true => self.print(&diff::for_terminal(&outcome.diff, self.paint)),
                false => self.print(&outcome.diff),
            }
        }
        if !outcome.report.is_empty() {
            if std::mem::replace(&mut self.has_parts, true) {
                self.report(arguments.formatter.separator());
            }
            self.report(&outcome.report);
        }
    }

    pub fn finish(mut self, summary: &Summary) -> Result<()> {
        let arguments = self.arguments;
        let fixes = format!(
            "{} in {}",
            counted(summary.fixed, "problem"),
            counted(summary.fixed_files, "file")
        );
        if arguments.diff {
            terminal::note(&format!("--fix would fix {fixes}."));
            return self.printed;
        }
        let has_news = summary.errors + summary.fixed + summary.failures > 0;
        if arguments.formatter != Format::String || has_news || !arguments.quiet {
            self.report(&arguments.formatter.closing(summary, self.paint));
        }
        let report = self.held.take().unwrap_or_default();
        match self.text.take() {
            Some(text) => {
                self.print(&text);
                terminal::print_aside(report.as_bytes());
            }
            None if summary.fixed > 0 && arguments.formatter == Format::String => {
                self.print(["\n", &report].concat().as_bytes())
            }
            None => {
                self.print(report.as_bytes());
                if summary.fixed > 0 {
                    terminal::note(&format!("Fixed {fixes}."));
                }
            }
        }
        arguments.output_file.iter().try_for_each(|path| files::save(path, report.as_bytes()))?;
        self.printed
    }
}
