//! The one place where bytes become text.

use std::borrow::Cow;

use diagrammar_core::{Error, limits};

/// The text of a file, with no byte-order mark and with `\n` ending each line. The bytes may be
/// UTF-8, UTF-16 or UTF-32; any others are taken as Windows-1252, which includes Latin-1.
/// [`decode_any`] knows other code pages too.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    Ok(decode_with(bytes, western)?.text)
}

/// Like [`decode`], and detects the code page as [`open`](crate::open) does. With the text comes
/// a sentence that says so, if that was a guess.
pub fn decode_any(bytes: &[u8]) -> Result<(String, Option<String>), Error> {
    decode_with(bytes, any_code_page).map(|Decoded { text, note }| (text, note))
}

pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Says so if the encoding was a guess.
    pub(crate) note: Option<String>,
}

/// The text of a file to open, which may be packed in a picture.
pub(crate) fn decode_file(bytes: &[u8]) -> Result<Decoded, Error> {
    decode_with(crate::png::unpack(bytes)?.as_deref().unwrap_or(bytes), any_code_page)
}

/// `legacy` reads bytes that are no Unicode. It is a parameter so that only callers that need
/// the code pages' tables link them in.
pub(crate) fn decode_with(bytes: &[u8], legacy: fn(&[u8]) -> Decoded) -> Result<Decoded, Error> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(too_large("The file"));
    }
    let mut note = None;
    let text: Cow<'_, str> = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?.into(),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes)?.into(),
        [0xFF, 0xFE, ..] | [9..=126, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, ..] | [0, 9..=126, 0, _, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        // Valid UTF-8 wins over a declaration, which editors leave behind when they convert.
        _ => str::from_utf8(bytes).map_or_else(
            |_| {
                let decoded = legacy(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes));
                note = decoded.note;
                decoded.text.into()
            },
            Cow::from,
        ),
    };
    // Old tools end a file with Ctrl-Z, or pad it with zeros.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        return Err(Error::new("This is a binary file, not a diagram in a format that is text."));
    }
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    Ok(Decoded { text, note })
}

fn guessed(bytes: &[u8], text: String, how: &str) -> Decoded {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let line = 1 + valid.matches('\n').count();
    let note = format!(
        "Line {line} is not UTF-8, so {how}. If letters look wrong, save the file as UTF-8."
    );
    Decoded { text, note: Some(note) }
}

pub(crate) fn western(bytes: &[u8]) -> Decoded {
    guessed(
        bytes,
        bytes.iter().map(|&byte| windows_1252(byte)).collect(),
        "it was read as windows-1252",
    )
}

/// Reads a file in the code page that it declares, or else in the likeliest.
pub(crate) fn any_code_page(bytes: &[u8]) -> Decoded {
    if let Some(text) = declared_in_xml(bytes).or_else(|| declared_in_dot(bytes)) {
        return Decoded { text, note: None };
    }
    // The detector is slow, and the lines that are plain ASCII tell it nothing.
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines
        .flat_map(|line| {
            &line[line.iter().take_while(|byte| byte.is_ascii()).count().saturating_sub(16)..]
        })
        .copied()
        .take(1 << 16)
        .collect();
    let sound = sample
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .filter(|c| !c.is_ascii())
        .count();
    let stray: usize = sample.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if sound >= 3 * stray {
        let mended = bytes.utf8_chunks().flat_map(|chunk| {
            chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| windows_1252(byte)))
        });
        return guessed(bytes, mended.collect(), "its stray bytes were read as windows-1252");
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(&sample, false);
    let encoding = detector.guess(None, false);
    // A few accents among plain letters are too little to tell one Latin code page from another.
    let is_run = |run: &[u8]| run.iter().all(|byte| !byte.is_ascii());
    if stray + sound < 12 && !sample.windows(3).any(is_run) {
        return western(bytes);
    }
    let text = encoding.decode_without_bom_handling(bytes).0.into_owned();
    guessed(bytes, text, &format!("it was read as {}", encoding.name()))
}

fn declared_in_xml(bytes: &[u8]) -> Option<String> {
    let head = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let head = str::from_utf8(head.split(|&byte| byte == b'>').next()?).ok()?;
    let label = head.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
    let encoding = encoding.is_ascii_compatible().then_some(encoding)?;
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned)
}

/// Graphviz knows two code pages, each by several names.
fn declared_in_dot(bytes: &[u8]) -> Option<String> {
    let at = bytes.windows(7).position(|word| word == b"charset")?;
    let value = bytes[at + 7..].trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start();
    let name = value.iter().take(16).filter(|byte| !b"\"-_".contains(byte));
    let name = name.take_while(|byte| byte.is_ascii_alphanumeric()).map(u8::to_ascii_lowercase);
    match &name.collect::<Vec<u8>>()[..] {
        b"latin1" | b"l1" | b"iso88591" | b"isoir100" => Some(western(bytes).text),
        b"big5" => Some(encoding_rs::BIG5.decode_without_bom_handling(bytes).0.into_owned()),
        _ => None,
    }
}

pub(crate) fn too_large(what: &str) -> Error {
    Error::new(format!("{what} is over the limit of {} MiB.", limits::FILE_BYTES >> 20))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let characters = char::decode_utf16(bytes.as_chunks().0.iter().map(|&pair| unit(pair)));
    collect(characters.map(Result::ok), "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Error> {
    collect(bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four))), "UTF-32")
}

fn collect(characters: impl Iterator<Item = Option<char>>, name: &str) -> Result<String, Error> {
    let mut text = String::new();
    for character in characters {
        let Some(character) = character else {
            let line = 1 + text.matches('\n').count();
            return Err(Error::new(format!("Line {line}: the file's {name} is damaged.")));
        };
        text.push(character);
    }
    Ok(text)
}

/// Only 0x80 to 0x9F differ from Unicode.
fn windows_1252(byte: u8) -> char {
    const HIGH: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let high = (0x80..0xA0).contains(&byte).then(|| HIGH.chars().nth(usize::from(byte - 0x80)));
    high.flatten().unwrap_or(char::from(byte))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_code_page_agrees_with_the_encoding_standard() {
        let bytes: Vec<u8> = (0..=255).collect();
        let ours: String = bytes.iter().map(|&byte| super::windows_1252(byte)).collect();
        assert_eq!(ours, encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes).0);
    }
}
