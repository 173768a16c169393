//! Decodes files as people save them, and encodes changed text back the same way.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    encoding: &'static Encoding,
    bom: &'a [u8],
    body: &'a [u8],
}

pub fn decode(bytes: &[u8]) -> Result<Decoded<'_>, String> {
    let (marked, bom_length) = Encoding::for_bom(bytes).unzip();
    let (bom, body) = bytes.split_at(bom_length.unwrap_or(0));
    let attempt = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(body)?;
        Some(Decoded { text, encoding, bom, body })
    };
    // encoding_rs first asks the processor for its features, which is slow in a virtual machine.
    let as_utf8 = || {
        let text = str::from_utf8(body).ok()?.into();
        Some(Decoded { text, encoding: UTF_8, bom, body })
    };
    let decoded = match marked.or_else(|| unmarked_utf16(body)).filter(|&known| known != UTF_8) {
        Some(utf16) => attempt(utf16),
        // Windows-1252 maps every byte, so even an unknown code page is written back intact.
        None => as_utf8()
            .or_else(|| attempt(declared(body)?))
            .or_else(|| attempt(guessed(body)?))
            .or_else(|| attempt(WINDOWS_1252)),
    };
    match decoded {
        Some(decoded) if memchr::memchr(0, decoded.text.as_bytes()).is_none() => Ok(decoded),
        Some(_) => Err("it holds NUL bytes, so it is binary or UTF-32; save it as UTF-8".into()),
        None => Err("it is damaged UTF-16, or binary; save it as UTF-8".into()),
    }
}

/// Stylesheets and token files are mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_utf16(body: &[u8]) -> Option<&'static Encoding> {
    match body {
        [0, 1..=127, ..] => Some(UTF_16BE),
        [1..=127, 0, ..] => Some(UTF_16LE),
        _ => None,
    }
}

fn declared(body: &[u8]) -> Option<&'static Encoding> {
    let label = body.strip_prefix(b"@charset \"")?.split(|&byte| byte == b'"').next()?;
    Encoding::for_label(label).filter(|encoding| encoding.is_ascii_compatible())
}

fn guessed(body: &[u8]) -> Option<&'static Encoding> {
    const SAMPLE: usize = 64 * 1024;
    let start = Encoding::ascii_valid_up_to(body).saturating_sub(16);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&body[start..body.len().min(start + SAMPLE)], false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A wrong multi-byte guess would swallow the quote or backslash after an accented letter,
    // and real CJK text has runs of high bytes where Latin text has lone ones.
    let has_run = || body.windows(2).any(|pair| pair[0] >= 0x80 && pair[1] >= 0x80);
    (guess.is_single_byte() || has_run()).then_some(guess)
}

impl Decoded<'_> {
    /// The code page, if the file is not Unicode.
    pub fn legacy_encoding(&self) -> Option<&'static str> {
        (self.encoding != UTF_8 && !self.is_utf16()).then(|| self.encoding.name())
    }

    pub fn is_utf16(&self) -> bool {
        self.encoding == UTF_16LE || self.encoding == UTF_16BE
    }

    /// `text` in this file's encoding, refused if anything but the edits would change.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, String> {
        let lossless = self.encoding == UTF_8
            || self.encode_body(&self.text).is_some_and(|body| body == self.body);
        match self.encode_body(text) {
            Some(body) if lossless => Ok([self.bom, &body].concat()),
            _ => Err(format!(
                "the change cannot be written as {} without loss; save the file as UTF-8",
                self.encoding.name()
            )),
        }
    }

    fn encode_body<'t>(&self, text: &'t str) -> Option<Cow<'t, [u8]>> {
        if self.is_utf16() {
            let order = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Some(text.encode_utf16().flat_map(order).collect());
        }
        let (bytes, _, unmappable) = self.encoding.encode(text);
        (!unmappable).then_some(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shift_jis_trail_byte_is_not_a_backslash() {
        let text = "/* これは日本語のコメントです */ a { content: \"表\"; color: red }";
        let bytes = encoding_rs::SHIFT_JIS.encode(text).0;
        let decoded = decode(&bytes).unwrap();
        assert_eq!(decoded.text, text);
        assert_eq!(decoded.encode(text).unwrap(), *bytes);
    }

    #[test]
    fn a_name_that_the_code_page_lacks_is_refused() {
        assert!(decode(b"/* caf\xe9 */").unwrap().encode("var(--色)").is_err());
    }
}
