//! Looks at 32 bytes of text in one step, with the processor's vector instructions.
//!
//! `memchr` does that for up to three bytes, and takes longer to start than a statement is long.

use wide::u8x32;

#[derive(Clone, Copy)]
pub struct Window(u8x32);

impl Window {
    pub const WIDTH: usize = 32;

    /// The bytes from `start` on. Past the end of the text they are zero.
    #[inline]
    pub fn at(bytes: &[u8], start: usize) -> Self {
        let rest = bytes.get(start..).unwrap_or_default();
        if let Some(whole) = rest.first_chunk() {
            return Self(u8x32::from_array(*whole));
        }
        let mut padded = [0; Self::WIDTH];
        padded[..rest.len()].copy_from_slice(rest);
        Self(u8x32::from_array(padded))
    }

    /// Where the window has any of these bytes.
    #[inline]
    pub fn find<const N: usize>(self, wanted: &[u8; N]) -> Hits {
        let mut found = u8x32::splat(0);
        for &byte in wanted {
            found |= self.0.simd_eq(u8x32::splat(byte));
        }
        Hits(found.to_bitmask())
    }

    /// Where the window has a byte from `first` up to and including `last`.
    #[inline]
    pub fn find_between(self, first: u8, last: u8) -> Hits {
        // The subtraction wraps around, so a byte below the range ends up above it.
        let offsets = self.0 - u8x32::splat(first);
        Hits(offsets.min(u8x32::splat(last - first)).simd_eq(offsets).to_bitmask())
    }
}

/// Offsets into a window, from the lowest up. Each is one bit.
#[derive(Clone, Copy)]
pub struct Hits(u32);

impl Hits {
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn first(self) -> Option<usize> {
        (self.0 != 0).then_some(self.0.trailing_zeros() as usize)
    }

    /// Those that come before the first of the `others`.
    pub fn before(self, others: Self) -> Self {
        // Subtracting one sets all the bits below the lowest that was set.
        Self(self.0 & !others.0 & others.0.wrapping_sub(1))
    }
}

impl Iterator for Hits {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let offset = self.first()?;
        self.0 ^= 1 << offset;
        Some(offset)
    }
}

/// Goes through the hits of one search in a whole text, and looks at each byte only once.
pub struct Search<'a, F> {
    bytes: &'a [u8],
    find: F,
    /// Where the window that `hits` is from ends.
    window_end: usize,
    hits: Hits,
}

impl<'a, F: Fn(Window) -> Hits> Search<'a, F> {
    pub fn new(bytes: &'a [u8], find: F) -> Self {
        Self { bytes, find, window_end: 0, hits: Hits(0) }
    }

    /// The first hit from `start` on, which must be past the last hit that was given.
    #[inline]
    pub fn next_from(&mut self, start: usize) -> Option<usize> {
        loop {
            for offset in self.hits.by_ref() {
                let place = self.window_end - Window::WIDTH + offset;
                if place >= start {
                    return Some(place);
                }
            }
            let from = self.window_end.max(start);
            if from >= self.bytes.len() {
                return None;
            }
            self.hits = (self.find)(Window::at(self.bytes, from));
            self.window_end = from + Window::WIDTH;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_is_found_at_every_distance_from_the_start_and_the_end() {
        for length in 1..100 {
            for place in 0..length {
                let mut bytes = vec![0xc3; length];
                bytes[place] = b'Z';
                let search = || Search::new(&bytes, |window| window.find(b";Z"));
                assert_eq!(search().next_from(0), Some(place));
                assert_eq!(search().next_from(place), Some(place));
                assert_eq!(search().next_from(place + 1), None);
            }
        }
    }

    #[test]
    fn hits_before_the_start_are_passed_over() {
        let mut search = Search::new(&[b';'; 80], |window| window.find(b";"));
        let found = [0, 1, 5, 31, 32, 70, 80].map(|start| search.next_from(start));
        assert_eq!(found, [Some(0), Some(1), Some(5), Some(31), Some(32), Some(70), None]);
    }

    #[test]
    fn a_range_has_both_its_ends_and_no_more() {
        assert_eq!(Vec::from_iter(Window::at(b"@AMZ[", 0).find_between(b'A', b'Z')), [1, 2, 3]);
    }
}
