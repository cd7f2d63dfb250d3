//! From the bytes that an editor or a shell saved to text.

use super::Flaw;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. Anything else is refused rather than guessed.
pub fn decode(bytes: &[u8]) -> Result<String, Flaw> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => return Err(undecodable("")),
        // YAML 1.2, section 5.2: without a mark, the first character is ASCII, so its zero byte gives the order.
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(error) => return Err(undecodable(&String::from_utf8_lossy(&bytes[..error.valid_up_to()]))),
        },
    };
    // Files joined by `cat` have a mark at the start of each part.
    let text =
        text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{feff}", "\n");
    match text.find(|c: char| c.is_ascii_control() && !matches!(c, '\t' | '\n')) {
        Some(at) => Err(Flaw::new(last_line(&text[..at]), "this line holds a control character", "remove it")),
        None => Ok(text),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Flaw> {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| undecodable(&text))?);
    }
    if odd.is_empty() { Ok(text) } else { Err(undecodable(&text)) }
}

fn undecodable(before: &str) -> Flaw {
    Flaw::new(last_line(before), "this is neither UTF-8 nor UTF-16 text", "save the file as UTF-8")
}

fn last_line(text: &str) -> usize {
    text.matches('\n').count() + 1
}
