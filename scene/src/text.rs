//! Measuring and wrapping labels without a font engine.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// The fonts that labels are measured for. They share their widths.
pub const FONT_FAMILY: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
/// The size of all labels, in pixels.
pub const FONT_SIZE: f64 = 14.0;
/// The distance between two lines of a label.
pub const LINE_HEIGHT: f64 = 18.0;

/// A label is made wide enough for its longest word, up to this.
pub(crate) const WIDEST_WORD: f64 = 400.0;

/// Helvetica's advance widths from the space to the tilde, in thousandths of the font size.
const WIDTHS: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];

/// Whether it is an East Asian character or an emoji, after which a line may break.
fn is_wide(cluster: &str) -> bool {
    cluster.width() > 1
}

pub(crate) fn width(text: &str) -> f64 {
    let ascii = |byte: u8| f64::from(WIDTHS[usize::from(byte.clamp(b' ', b'~') - b' ')]);
    let thousandths: f64 = if text.is_ascii() {
        text.bytes().map(ascii).sum()
    } else {
        let cluster = |cluster: &str| match cluster.chars().next().unwrap_or(' ') {
            first if first.is_ascii() => ascii(first as u8),
            '\u{2e80}'..='\u{d7ff}' | '\u{ff00}'..='\u{ff60}' => 1000.0,
            _ if is_wide(cluster) => 1250.0,
            // Dingbats are as wide as emoji, though a terminal gives them one cell.
            '\u{2600}'..='\u{27bf}' => 1250.0,
            first if first.is_uppercase() => 740.0,
            _ => 580.0,
        };
        text.graphemes(true).map(cluster).sum()
    };
    thousandths * FONT_SIZE / 1000.0
}

pub(crate) fn widest(lines: &[String]) -> f64 {
    lines.iter().map(|line| width(line)).fold(0.0, f64::max)
}

/// The pieces between which a line may break: words with their spaces, and wide characters.
fn pieces(line: &str) -> Vec<&str> {
    if line.is_ascii() {
        return line.split_inclusive(' ').collect();
    }
    let mut pieces = Vec::new();
    let mut start = 0;
    for (at, cluster) in line.grapheme_indices(true) {
        let end = at + cluster.len();
        if cluster == " " || is_wide(cluster) || end == line.len() {
            pieces.push(&line[start..end]);
            start = end;
        }
    }
    pieces
}

pub(crate) fn widest_word(text: &str) -> f64 {
    text.lines().flat_map(pieces).map(|piece| width(piece.trim_end())).fold(0.0, f64::max)
}

/// Breaks text into lines no wider than `limit`, inside a word only if it cannot fit.
pub(crate) fn wrap(text: &str, limit: f64) -> Vec<String> {
    // A width that was computed from this text must hold it despite rounding.
    let limit = limit + 0.01;
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        if width(paragraph) <= limit {
            lines.push(paragraph.to_owned());
            continue;
        }
        let mut line = String::new();
        let mut used = 0.0;
        let mut add = |piece: &str| {
            let inked = width(piece.trim_end());
            if inked > 0.0 && used + inked > limit && !line.is_empty() {
                lines.push(line.trim_end().to_owned());
                line.clear();
                used = 0.0;
            }
            line.push_str(piece);
            used += width(piece);
        };
        for piece in pieces(paragraph) {
            if width(piece.trim_end()) > limit {
                piece.graphemes(true).for_each(&mut add);
            } else {
                add(piece);
            }
        }
        lines.push(line.trim_end().to_owned());
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wraps_at_spaces_and_keeps_line_breaks() {
        assert_eq!(wrap("take the order\n\npay", 60.0), ["take the", "order", "", "pay"]);
    }

    #[test]
    fn breaks_text_without_spaces_between_whole_characters() {
        assert_eq!(wrap("注文を受ける", 45.0), ["注文を", "受ける"]);
        assert_eq!(wrap("👩‍👩‍👧👩‍👩‍👧", 20.0), ["👩‍👩‍👧", "👩‍👩‍👧"]);
        assert_eq!(wrap("mmmm", 24.0), ["mm", "mm"]);
    }
}
