//! What a record says of the sensor behind a trace.

use std::sync::Arc;

/// The values of [`Channel::inclination`], degrees.
pub const UP: f64 = 0.0;
pub const HORIZONTAL: f64 = 90.0;
pub const DOWN: f64 = 180.0;

/// SEED's last letter for a channel of pressure in water.
pub const HYDROPHONE: char = 'H';

/// The place of the channel's own code in [`Channel::codes`].
const CHANNEL_CODE: usize = 3;
/// The letters of a SEED channel's code: band, instrument and direction.
const SEED_LETTERS: usize = 3;
/// How the words for directions start. Their last letters would mislead: EAST is not T.
const WORDS: [(&str, char); 9] = [
    ("VER", 'Z'),
    ("UP", 'Z'),
    ("RAD", 'R'),
    ("INLINE", 'R'),
    ("TRA", 'T'),
    ("TAN", 'T'),
    ("CROSS", 'T'),
    ("NOR", 'N'),
    ("EAS", 'E'),
];
/// The codes of K-NET and other strong-motion networks.
const PAIRS: [(&str, char); 3] = [("UD", 'Z'), ("NS", 'N'), ("EW", 'E')];
/// Green's functions are named by a direction and then one of these sources (Herrmann, 2013).
const GREEN_SOURCES: [&str; 6] = ["DD", "DS", "SS", "EX", "VF", "HF"];

/// SEED's letters for bands of sample rates, each with its lowest rate, Hz.
const BANDS: [(char, f64); 7] =
    [('F', 1000.0), ('C', 250.0), ('H', 80.0), ('B', 10.0), ('M', 1.5), ('L', 0.3), ('V', 0.03)];
/// The letter for any lower rate.
const SLOWEST_BAND: char = 'U';
/// SEED's letter for a computed channel.
const COMPUTED: char = 'X';

/// A sensor's name, direction and gain.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Channel {
    /// SEED's network, station, location and channel codes.
    pub codes: [String; 4],
    /// The direction, in upper case: Z, R, T, N or E, or another of SEED's letters, such as 1 and
    /// 2 for any two horizontals and H for a hydrophone.
    pub letter: Option<char>,
    /// Of the sensor's axis, in degrees from north.
    pub azimuth: Option<f64>,
    /// Of the sensor's axis, in degrees from the upward vertical.
    pub inclination: Option<f64>,
    /// From the station to the source, in degrees from north.
    pub back_azimuth: Option<f64>,
    /// From the source to the station, in degrees from north.
    pub station_azimuth: Option<f64>,
    /// The factor from raw values to physical ones.
    pub scale: Option<f64>,
    pub remainder: Option<Arc<Remainder>>,
}

/// A SAC header as its file had it, so that SAC output keeps the fields that nothing here uses.
#[derive(Clone, Debug, PartialEq)]
pub struct Remainder {
    pub bytes: Vec<u8>,
    /// Those of them that are set, and that a user would miss.
    pub names: Vec<&'static str>,
}

impl Channel {
    /// A channel whose direction is the one that its code names.
    pub fn with_codes(codes: [String; 4]) -> Self {
        Self { letter: letter_of(&codes[CHANNEL_CODE]), codes, ..Self::default() }
    }

    /// A channel of which only the direction is known.
    pub fn with_letter(letter: char) -> Self {
        let mut channel = Self::default();
        channel.set_code(letter);
        channel
    }

    /// Whether a vertical sensor counts down as positive.
    pub fn is_inverted(&self) -> bool {
        self.inclination == Some(DOWN)
    }

    /// The factor from raw values to physical ones that are positive upward.
    pub fn gain(&self) -> f64 {
        let scale = self.scale.unwrap_or(1.0);
        if self.is_inverted() { -scale } else { scale }
    }

    /// Describes samples that have been multiplied by [`Self::gain`].
    pub fn forget_gain(&mut self) {
        self.scale = None;
        if self.is_inverted() {
            self.inclination = Some(UP);
        }
    }

    /// Whether the angles say more than the letter does.
    pub fn is_turned(&self) -> bool {
        let differs = |angle: Option<f64>, usual: f64| angle.is_some_and(|angle| angle != usual);
        match self.letter {
            Some('Z') => differs(self.inclination, UP),
            Some('N') => differs(self.inclination, HORIZONTAL) || differs(self.azimuth, 0.0),
            Some('E') => differs(self.inclination, HORIZONTAL) || differs(self.azimuth, 90.0),
            Some(_) => differs(self.inclination, HORIZONTAL) || self.azimuth.is_some(),
            None => self.inclination.is_some() || self.azimuth.is_some(),
        }
    }

    /// Whether the codes say more than the letter does.
    pub fn is_named(&self) -> bool {
        let (station, code) = self.codes.split_at(CHANNEL_CODE);
        station.iter().any(|code| !code.is_empty()) || code[0].chars().count() > 1
    }

    /// Whether the code names a direction that is not known. miniSEED needs one, and gets Z.
    pub fn has_false_letter(&self) -> bool {
        self.letter.is_none() && letter_of(self.code()).is_some()
    }

    /// The network, station and location, if there is a station code.
    pub fn station(&self) -> Option<String> {
        let [network, station, location, _] = &self.codes;
        let name = format!("{network}.{station}.{location}");
        (!station.is_empty()).then(|| name.trim_matches('.').into())
    }

    pub fn code(&self) -> &str {
        &self.codes[CHANNEL_CODE]
    }

    /// Gives the channel this code, and the direction that it names.
    pub fn set_code(&mut self, code: impl Into<String>) {
        self.codes[CHANNEL_CODE] = code.into();
        self.letter = letter_of(self.code());
    }

    /// Says that the sensor points this way, whatever its angles were: BHN becomes BHR.
    pub fn set_component(&mut self, letter: char) {
        let mut code = self.code().to_owned();
        if code.pop().map(|last| last.to_ascii_uppercase()) != self.letter {
            code.clear();
        }
        self.codes[CHANNEL_CODE] = format!("{code}{letter}");
        self.letter = Some(letter);
        self.azimuth = None;
        self.inclination = self.inclination.filter(|&angle| angle == DOWN && letter == 'Z');
    }
}

/// SEED's code for a computed channel of this direction, with samples `dt` s apart.
pub fn computed_code(dt: f64, letter: char) -> String {
    let band = BANDS.into_iter().find(|&(_, lowest)| dt.recip() >= lowest);
    let band = band.map_or(SLOWEST_BAND, |(letter, _)| letter);
    format!("{band}{COMPUTED}{letter}")
}

/// The direction that a channel's code names.
fn letter_of(code: &str) -> Option<char> {
    let code: String = code.chars().filter(char::is_ascii_alphanumeric).collect();
    let code = code.to_ascii_uppercase();
    let word = WORDS.into_iter().find(|(start, _)| code.starts_with(start));
    let pair = PAIRS.into_iter().find(|&(pair, _)| code == pair);
    if let Some((_, letter)) = word.or(pair) {
        return Some(letter);
    }

    if code.strip_prefix(['Z', 'R', 'T']).is_some_and(|rest| GREEN_SOURCES.contains(&rest)) {
        return code.chars().next();
    }
    // Other digits than those of BH1, BH2 and BH3 number the channel, as in CH12 and 002.
    let (start, last) = code.split_at(code.len().checked_sub(1)?);
    let is_axis = matches!(last, "1" | "2" | "3")
        && code.len() <= SEED_LETTERS
        && !start.contains(|letter: char| letter.is_ascii_digit());
    last.chars().next().filter(|letter| letter.is_ascii_alphabetic() || is_axis)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_not_read_by_its_last_letter() {
        let codes = ["BHZ", "hh1", "EAST", "Vert", "NORTH", "N-S", "TRANSVERSE", "ZEX", "TSS"];
        let letters: String = codes.into_iter().filter_map(letter_of).collect();
        assert_eq!(letters, "Z1EZNNTZT");
        assert_eq!(["CH12", "002", "7", ""].map(letter_of), [None; 4]);
    }
}
