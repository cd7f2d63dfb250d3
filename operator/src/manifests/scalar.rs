//! What an unquoted YAML scalar means to kubectl, which follows YAML 1.1.

use serde_json::Value;

pub fn resolve(text: &str) -> Value {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "y" | "Y" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" | "true" | "True" | "TRUE" => true.into(),
        "n" | "N" | "no" | "No" | "NO" | "off" | "Off" | "OFF" | "false" | "False" | "FALSE" => false.into(),
        _ => number(text).unwrap_or_else(|| text.into()),
    }
}

fn number(text: &str) -> Option<Value> {
    if !text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) {
        return None;
    }
    let plain = text.replace('_', "").to_ascii_lowercase();
    let magnitude = plain.strip_prefix(['+', '-']).unwrap_or(&plain);
    let mut prefixes = [("0x", 16), ("0o", 8), ("0b", 2), ("0", 8), ("", 10)].into_iter();
    let (digits, radix) = prefixes.find_map(|(prefix, radix)| Some((magnitude.strip_prefix(prefix)?, radix)))?;
    if let (Ok(whole), false) = (i64::from_str_radix(digits, radix), digits.starts_with(['+', '-'])) {
        return Some(if plain.starts_with('-') { -whole } else { whole }.into());
    }
    let fraction = plain.parse::<f64>().ok().filter(|fraction| fraction.is_finite())?;
    // On its way to JSON, 50.0 becomes 50.
    Some(if fraction.fract() == 0.0 && fraction.abs() < 9e18 { (fraction as i64).into() } else { fraction.into() })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn scalars_mean_what_they_mean_to_kubectl() {
        let texts = "yes Off n ~ 0 50 1_000 010 09 0x1F -0b11 50.0 1e3 1.5 90d 1.2.3 2030-01-01 yEs -inf 0x-1 1:30";
        let values: Value = texts.split(' ').map(resolve).collect();
        let expected = json!([
            true,
            false,
            false,
            null,
            0,
            50,
            1000,
            8,
            9,
            31,
            -3,
            50,
            1000,
            1.5,
            "90d",
            "1.2.3",
            "2030-01-01",
            "yEs",
            "-inf",
            "0x-1",
            "1:30"
        ]);
        assert_eq!(values, expected);
    }
}
