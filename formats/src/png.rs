//! Takes the diagram out of a PNG picture that draw.io exported.

use diagrammar_core::{Error, limits};
use miniz_oxide::inflate::{
    TINFLStatus, decompress_to_vec_with_limit, decompress_to_vec_zlib_with_limit,
};
use percent_encoding::percent_decode;

use crate::decode::too_large;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The keywords of the text chunk. Early versions of draw.io wrote the second.
const KEYWORDS: [&[u8]; 2] = [b"mxfile\0", b"mxGraphModel\0"];

pub(crate) fn is_png(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

/// Whether a picture has the text chunk in which draw.io keeps its file, even one that is cut off.
pub(crate) fn has_drawing(bytes: &[u8]) -> bool {
    let mut chunks = bytes.strip_prefix(SIGNATURE).unwrap_or_default();
    while let Some((length, rest)) = chunks.split_first_chunk() {
        if let Some((b"tEXt" | b"zTXt" | b"iTXt", data)) = rest.split_first_chunk()
            && KEYWORDS.iter().any(|keyword| data.starts_with(keyword))
        {
            return true;
        }
        let length = u32::from_be_bytes(*length) as usize;
        chunks = rest.get(length.saturating_add(8)..).unwrap_or_default();
    }
    false
}

/// The draw.io file in a picture, or `None` if the bytes are no PNG.
pub(crate) fn unpack(bytes: &[u8]) -> Result<Option<Vec<u8>>, Error> {
    let Some(mut rest) = bytes.strip_prefix(SIGNATURE) else { return Ok(None) };
    if bytes.len() > limits::FILE_BYTES {
        return Err(too_large("The file"));
    }
    loop {
        let (kind, data) =
            next_chunk(&mut rest).ok_or_else(|| Error::new("This PNG is damaged or cut off."))?;
        let text = match (kind, KEYWORDS.iter().find_map(|keyword| data.strip_prefix(*keyword))) {
            (b"tEXt", Some(text)) => text.to_vec(),
            (b"zTXt", Some([_method, packed @ ..])) => inflate(packed)?,
            (b"iTXt", Some([is_packed, _method, fields @ ..])) => {
                // A language and a translated keyword come first.
                let text = fields.splitn(3, |&byte| byte == 0).nth(2).ok_or_else(damaged)?;
                if *is_packed == 0 { text.to_vec() } else { inflate(text)? }
            }
            (b"IEND", _) => {
                return Err(Error::new(
                    "This PNG is only a picture. One can be opened if draw.io wrote it with \
                     \"Include a copy of my diagram\".",
                ));
            }
            _ => continue,
        };
        let text = unescaped(unescaped(text));
        return if text.trim_ascii_start().starts_with(b"<") {
            Ok(Some(text))
        } else {
            Err(damaged())
        };
    }
}

/// A chunk's type and data. Its checksum is passed over: damage shows when the XML is read.
fn next_chunk<'a>(rest: &mut &'a [u8]) -> Option<(&'a [u8; 4], &'a [u8])> {
    let (length, after) = rest.split_first_chunk()?;
    let (kind, after) = after.split_first_chunk()?;
    let (data, after) = after.split_at_checked(u32::from_be_bytes(*length).try_into().ok()?)?;
    *rest = after.get(4..)?;
    Some((kind, data))
}

/// With or without the header of zlib.
fn inflate(packed: &[u8]) -> Result<Vec<u8>, Error> {
    let inflated = match decompress_to_vec_zlib_with_limit(packed, limits::FILE_BYTES) {
        Err(error) if error.status != TINFLStatus::HasMoreOutput => {
            decompress_to_vec_with_limit(packed, limits::FILE_BYTES)
        }
        inflated => inflated,
    };
    inflated.map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => too_large("The diagram in the picture, once inflated,"),
        _ => damaged(),
    })
}

/// Undoes one round of percent-encoding, in which `+` may stand for a space. There may be two.
fn unescaped(text: Vec<u8>) -> Vec<u8> {
    if !text.starts_with(b"%") {
        return text;
    }
    let spaced: Vec<u8> = text.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
    percent_decode(&spaced).collect()
}

fn damaged() -> Error {
    Error::new("The diagram in this PNG is damaged.")
}
