//! Share links: the diagram's file, deflated, in the fragment of a URL.

use base64::Engine as _;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use diagrammar_core::{Diagram, Error, limits};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use crate::decode::too_large;

/// Deflate in zlib's wrapper, whose checksum tells a damaged link from a sound one.
const CODEC: &str = "z1";

/// Lenient about its last character, so that a cut-off link gets as far as the inflater.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::URL_SAFE,
    GeneralPurposeConfig::new()
        .with_encode_padding(false)
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// The link that reopens a diagram in the editor at `base`, whose own fragment is dropped.
pub fn to_link(diagram: &Diagram, base: &str) -> String {
    let base = base.split('#').next().unwrap_or_default();
    let deflated = compress_to_vec_zlib(diagram.to_json().as_bytes(), 9);
    format!("{base}#{CODEC}:{}", BASE64.encode(deflated))
}

/// The diagram in a link, or in its fragment alone.
pub fn from_link(link: &str) -> Result<Diagram, Error> {
    if link.len() > limits::FILE_BYTES {
        return Err(too_large("The link"));
    }
    // Mail programs wrap long lines, and chat tools escape the colon.
    let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
    let fragment: String = fragment.split_whitespace().collect();
    let fragment = fragment.replacen("%3A", ":", 1).replacen("%3a", ":", 1);
    let cut_off = || Error::new("The link was cut off before its end. Ask for the whole link.");
    let data = match fragment.split_once(':') {
        Some((CODEC, data)) => data,
        Some((codec, _)) if codec.len() <= 16 && !codec.starts_with("http") => {
            return Err(Error::new(format!(
                "The link uses the codec {codec:?}, and this release reads only {CODEC:?}."
            )));
        }
        None if CODEC.starts_with(&fragment) => return Err(cut_off()),
        _ => return Err(Error::new(format!("The link has no diagram: it lacks \"#{CODEC}:\"."))),
    };
    let data = data.trim_end_matches(['.', ',', ')', '>', '"', '\'', '=', '…']);
    let is_digit = |character: char| character.is_ascii_alphanumeric() || "-_".contains(character);
    if let Some((index, character)) = data.char_indices().find(|&(_, found)| !is_digit(found)) {
        return Err(Error::new(format!(
            "The link is damaged: {character:?}, character {} after \"#{CODEC}:\", cannot be in one.",
            index + 1
        )));
    }
    let whole = &data[..data.len() - usize::from(data.len() % 4 == 1)];
    let deflated = BASE64.decode(whole).map_err(|_| cut_off())?;
    let bytes =
        decompress_to_vec_zlib_with_limit(&deflated, limits::FILE_BYTES).map_err(|error| {
            match error.status {
                TINFLStatus::HasMoreOutput => too_large("The diagram in the link"),
                TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => cut_off(),
                _ => {
                    Error::new("The link is damaged: some of its characters were changed or lost.")
                }
            }
        })?;
    let text = str::from_utf8(&bytes).map_err(|error| Error::new(format!("{error}.")));
    text.and_then(Diagram::from_json)
        .map_err(|error| Error::new(format!("The diagram in the link is faulty. {error}")))
}

/// Whether a file holds a link and nothing else.
pub(crate) fn is_link(text: &str) -> bool {
    let first = text.split_whitespace().next().unwrap_or_default();
    let (base, fragment) = first.split_once('#').unwrap_or(("", first));
    let url = base.contains("://") && base.starts_with(|first: char| first.is_ascii_alphabetic());
    url || (fragment.starts_with(&format!("{CODEC}:")) && !base.contains(['<', '{', '"']))
}
