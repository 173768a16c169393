//! Disable comments, ours and Stylelint's.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::base::text::{Lines, Span};
use crate::model::finding::{Finding, Rule};
use crate::model::syntax::{Kind, Sheet};

/// A set of rules, one bit each.
type Rules = u64;

const _: () = assert!(Rule::ALL.len() < Rules::BITS as usize);

const ALL: Rules = Rules::MAX;

fn bit(rule: Rule) -> Rules {
    1 << rule as u8
}

struct Directive {
    comment: Span,
    /// The rules to report if they hide nothing. A bare Stylelint comment may be for its own rules.
    accountable: Rules,
    used: Rules,
}

pub struct Directives<'a> {
    sheet: &'a Sheet<'a>,
    /// Counted only for a comment that disables one of our rules on a line.
    lines: OnceCell<Lines<'a>>,
    all: Vec<Directive>,
    by_line: FxHashMap<usize, Vec<(usize, Rules)>>,
    /// For each rule, the disabled ranges in order, with the directive that opened each.
    ranges: [Vec<(Range<usize>, usize)>; Rule::ALL.len()],
}

/// A comment's action, its rules, and whether it is certainly meant for huelint.
fn parse(comment: &str) -> Option<(&str, Rules, bool)> {
    let mut words =
        comment.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
    let (tool, action) = words.next()?.split_once('-')?;
    let names: Vec<&str> = words.take_while(|word| !word.starts_with("--")).collect();
    let rules_of = |name: &&str| match name.trim_start_matches("huelint/") {
        "themeizer/variables" | "variables" => ALL,
        name => Rule::named(name).map_or(0, bit),
    };
    let rules = if names.is_empty() {
        ALL
    } else {
        names.iter().map(rules_of).fold(0, |all, one| all | one)
    };
    Some((action, rules, tool == "huelint" || (!names.is_empty() && rules != 0)))
}

impl<'a> Directives<'a> {
    pub fn of(sheet: &'a Sheet<'a>) -> Self {
        let mut found = Self {
            sheet,
            lines: OnceCell::new(),
            all: Vec::new(),
            by_line: FxHashMap::default(),
            ranges: Default::default(),
        };
        let mut comments = sheet.comments.clone();
        comments.sort_unstable();
        for comment in comments {
            let Some((action, rules, is_ours)) = parse(comment.of(sheet.text)) else { continue };
            let index = found.all.len();
            match action {
                "disable-line" | "disable-next-line" if rules == 0 => {}
                "disable-line" => found.disable_line(found.line(comment.start), rules, index),
                "disable-next-line" => {
                    found.disable_line(found.line(comment.end) + 1, rules, index)
                }
                "disable" | "enable" => {
                    found.switch(rules, action == "disable", comment.start, index)
                }
                _ => continue,
            }
            // A comment that names only unknown rules hides nothing either.
            let accountable = if is_ours && action != "enable" {
                if rules == 0 { ALL } else { rules }
            } else {
                0
            };
            found.all.push(Directive { comment, accountable, used: 0 });
        }
        found
    }

    fn line(&self, offset: usize) -> usize {
        self.lines.get_or_init(|| Lines::new(self.sheet.text)).line(offset)
    }

    fn disable_line(&mut self, line: usize, rules: Rules, index: usize) {
        self.by_line.entry(line).or_default().push((index, rules));
    }

    fn switch(&mut self, rules: Rules, disables: bool, offset: usize, index: usize) {
        for rule in Rule::ALL.into_iter().filter(|&rule| rules & bit(rule) != 0) {
            let ranges = &mut self.ranges[rule as usize];
            match ranges.last_mut().filter(|(range, _)| range.end == usize::MAX) {
                Some((open, _)) if !disables => open.end = offset,
                None if disables => ranges.push((offset..usize::MAX, index)),
                _ => {}
            }
        }
    }

    /// The comment that disables the rule for a range with this offset in it.
    pub fn around(&self, rule: Rule, offset: usize) -> Option<usize> {
        let ranges = &self.ranges[rule as usize];
        let (range, index) =
            ranges.get(ranges.partition_point(|(range, _)| range.end <= offset))?;
        range.contains(&offset).then_some(*index)
    }

    /// Whether a comment disables the finding. A line covers the declarations that begin on it.
    pub fn hides(&mut self, finding: &Finding) -> bool {
        let by_other = finding.also_known_as.is_some_and(|rule| self.hides_as(rule, finding));
        self.hides_as(finding.rule, finding) || by_other
    }

    fn hides_as(&mut self, rule: Rule, finding: &Finding) -> bool {
        let start = finding.span.start;
        let mut hiding = Vec::from_iter(self.around(rule, start));

        let node =
            finding.node.map(|id| self.sheet.node(id)).filter(|node| node.kind != Kind::Root);
        let offsets = [start, node.map_or(start, |node| node.head.start)];
        for offset in offsets.into_iter().filter(|_| !self.by_line.is_empty()) {
            let covering = self.by_line.get(&self.line(offset)).into_iter().flatten();
            hiding.extend(
                covering
                    .filter(|(_, rules)| rules & bit(rule) != 0)
                    .map(|(index, _)| index)
                    .take(1),
            );
        }
        hiding.iter().for_each(|&index| self.all[index].used |= bit(rule));
        !hiding.is_empty()
    }

    /// Call after `hides` has seen every finding.
    pub fn needless(&self) -> impl Iterator<Item = Finding> {
        self.all.iter().filter_map(|directive| {
            let idle = directive.accountable & !directive.used;
            let message = match directive.accountable {
                ALL if directive.used == 0 => "This disable comment hides nothing".to_owned(),
                ALL => return None,
                _ => format!(
                    "This comment hides no {}",
                    Rule::ALL.into_iter().find(|&rule| idle & bit(rule) != 0)?.name()
                ),
            };
            let span =
                Span::of_slice(self.sheet.text, directive.comment.of(self.sheet.text).trim());
            Some(Finding { node: None, ..Finding::new(Rule::NeedlessDisable, span, 0, message) })
        })
    }
}
