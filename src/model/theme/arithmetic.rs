//! Tokens Studio's arithmetic on numbers with units.

use crate::base::limits;

/// `1.5rem` as its number and unit.
pub fn split_quantity(text: &str) -> Option<(f64, &str)> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    let number: f64 = digits.parse().ok()?;
    number.is_finite().then_some((number, &text[digits.len()..]))
}

/// A share written as `0.4`, `40%` or an expression.
pub fn fraction(text: &str) -> Option<f64> {
    match split_quantity(&evaluate(text.trim()))? {
        (number, "") => Some(number),
        (number, "%") => Some(number / 100.0),
        _ => None,
    }
}

pub fn rounded(number: f64) -> f64 {
    (number * 1e4).round() / 1e4 + 0.0
}

/// Evaluates each of the space-separated expressions. What is not arithmetic stays as written.
pub fn evaluate(text: &str) -> String {
    let mut parser = Parser { rest: text, depth: 0 };
    let mut results = Vec::new();
    while !parser.rest.trim().is_empty() {
        match parser.sum() {
            Some((number, unit)) if number.is_finite() => {
                results.push(format!("{}{unit}", rounded(number)))
            }
            _ => return text.to_owned(),
        }
    }
    results.join(" ")
}

type Quantity<'a> = (f64, &'a str);

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

fn common_unit<'a>(left: &'a str, right: &'a str) -> Option<&'a str> {
    match (left, right) {
        ("", unit) | (unit, "") => Some(unit),
        _ => (left == right).then_some(left),
    }
}

impl<'a> Parser<'a> {
    fn eat(&mut self, symbols: &[char]) -> Option<char> {
        let trimmed = self.rest.trim_start();
        let symbol = trimmed.chars().next().filter(|first| symbols.contains(first))?;
        self.rest = &trimmed[1..];
        Some(symbol)
    }

    fn sum(&mut self) -> Option<Quantity<'a>> {
        let (mut total, mut unit) = self.product()?;
        loop {
            // `4 -2` is a list of two, as in CSS.
            let is_signed_item = self.rest.starts_with(" -") && !self.rest.starts_with(" - ");
            let Some(sign) = (!is_signed_item).then(|| self.eat(&['+', '-'])).flatten() else {
                return Some((total, unit));
            };
            let (number, other) = self.product()?;
            unit = common_unit(unit, other)?;
            total += if sign == '+' { number } else { -number };
        }
    }

    fn product(&mut self) -> Option<Quantity<'a>> {
        let (mut total, mut unit) = self.power()?;
        while let Some(operator) = self.eat(&['*', '/']) {
            let (number, other) = self.power()?;
            unit = common_unit(unit, other)?;
            total = if operator == '*' { total * number } else { total / number };
        }
        Some((total, unit))
    }

    fn power(&mut self) -> Option<Quantity<'a>> {
        self.depth += 1;
        if self.depth > limits::VALUE_NESTING {
            return None;
        }
        let (mut number, unit) = self.term()?;
        if self.eat(&['^']).is_some() {
            number = number.powf(self.power()?.0);
        }
        self.depth -= 1;
        Some((number, unit))
    }

    fn term(&mut self) -> Option<Quantity<'a>> {
        if self.eat(&['-']).is_some() {
            return self.power().map(|(number, unit)| (-number, unit));
        }
        let rest = self.rest.trim_start();
        let is_part = |c: char| c.is_ascii_alphanumeric() || c == '.' || c == '%';
        let (word, rest) = rest.split_at(rest.find(|c| !is_part(c)).unwrap_or(rest.len()));
        self.rest = rest;
        if let Some(quantity) = split_quantity(word) {
            return Some(quantity);
        }
        self.eat(&['('])?;
        let (first, unit) = self.sum()?;
        let second = match self.eat(&[',']) {
            Some(_) => Some(self.sum()?),
            None => None,
        };
        self.eat(&[')'])?;
        let unit = common_unit(unit, second.map_or("", |second| second.1))?;
        let number = match (word, second.map(|second| second.0)) {
            ("", None) => first,
            ("round", None) => first.round(),
            ("floor", None) => first.floor(),
            ("ceil", None) => first.ceil(),
            ("abs", None) => first.abs(),
            ("sqrt", None) => first.sqrt(),
            ("min", Some(second)) => first.min(second),
            ("max", Some(second)) => first.max(second),
            ("pow", Some(second)) => first.powf(second),
            ("roundTo", digits) => {
                let scale = 10f64.powf(digits.unwrap_or(0.0));
                (first * scale).round() / scale
            }
            _ => return None,
        };
        Some((number, unit))
    }
}

#[cfg(test)]
mod tests {
    use super::evaluate;

    #[test]
    fn evaluates_as_tokens_studio_does() {
        for (written, result) in [
            ("4px * 2", "8px"),
            ("2 * 2 8", "4 8"),
            ("1rem + 4px", "1rem + 4px"),
            ("roundTo(10 / 3, 1)", "3.3"),
            ("(1 + 2) ^ 2 -1px", "9 -1px"),
            ("1 / 3", "0.3333"),
            ("1 / 0", "1 / 0"),
            ("auto", "auto"),
        ] {
            assert_eq!(evaluate(written), result);
        }
    }
}
