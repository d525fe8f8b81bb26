//! Formats that are not read, and what to do with a file in one of them.
//!
//! SEG-Y, SU and tables have no signature, and could begin with any of these. So a binary format is
//! looked for only in a file that has proved to be nothing else.

use crate::base::error::Error;

/// The bytes in which a format is looked for.
pub const LEAD: usize = 4096;

const BY_OBSPY: &str = "convert it to miniSEED or SAC, as ObsPy can";
const AS_ARRAY: &str = "save its traces as a .npy of [traces, samples], or its table as CSV";
const AS_CSV: &str = "save the table as CSV";
const AS_SEGY: &str = "convert it to SEG-Y or SU with the recorder's software or SU's segdread";
const UNPACK: &str = "unpack it, and give the files or their folder";
const AS_STATIONS: &str = "it has no waveforms, but receivers.stations takes it once ObsPy has \
                           written it as STATIONTXT";
const AS_EVENT: &str = "it has no waveforms, but source.event takes it once ObsPy has written \
                        it as CMTSOLUTION";
const NO_DATA: &str = "give the file of data that it was made from";

/// How a format is told.
enum Mark {
    /// The file starts with one of these.
    Starts(&'static [&'static [u8]]),
    /// These bytes stand at this position.
    At(usize, &'static [u8]),
    /// The file starts with the first, and soon has the second.
    Holds(&'static [u8], &'static [u8]),
    /// The file's first bytes pass this test.
    Test(fn(&[u8]) -> bool),
}
use Mark::{At, Holds, Starts, Test};

/// A mark, what a file with it is, and the way on.
type Format = (Mark, &'static str, &'static str);

/// Those whose first bytes may pass for text. Their marks begin no table.
const TEXTUAL: &[Format] = &[
    (Test(is_gse), "GSE or IMS waveform data", BY_OBSPY),
    (Holds(b"<", b"<FDSNStationXML"), "StationXML, a list of stations", AS_STATIONS),
    (Holds(b"<", b"quakeml.org/xmlns"), "QuakeML, a list of events", AS_EVENT),
    (Test(is_html), "an HTML page", "if it was downloaded, fetch the raw file in its place"),
    (Holds(b"<", b"<svg"), "an SVG picture", NO_DATA),
    (Starts(&[b"%PDF-"]), "a PDF document", "copy its table into a text file"),
    (Starts(&[b"%!PS"]), "a PostScript picture", NO_DATA),
    (Starts(&[b"version https://git-lfs"]), "a Git LFS pointer", "run `git lfs pull` for its data"),
    (Starts(&[b"/annex/objects/"]), "a git-annex pointer", "run `git annex get` for its data"),
];

/// The others. The first that matches is taken.
const BINARY: &[Format] = &[
    (Test(is_segd), "SEG-D", AS_SEGY),
    (Test(is_reftek), "a REFTEK 130 recording", BY_OBSPY),
    (Starts(&[b"KMI"]), "a Kinemetrics EVT recording", BY_OBSPY),
    (Starts(&[b"MATLAB 7.3"]), "a MATLAB 7.3 file (HDF5)", AS_ARRAY),
    (Starts(&[b"MATLAB "]), "a MATLAB file", AS_ARRAY),
    (Test(is_hdf5), "HDF5 (as ASDF, PH5, netCDF-4 and most DAS files are)", AS_ARRAY),
    (Starts(&[b"\x0e\x03\x13\x01"]), "HDF4", AS_ARRAY),
    (Starts(&[b"CDF\x01", b"CDF\x02", b"CDF\x05"]), "netCDF", AS_ARRAY),
    (Starts(&[b"TDSm", b"TDSh"]), "TDMS", AS_ARRAY),
    (At(8, b"WAVE"), "WAV sound", BY_OBSPY),
    (Starts(&[b"PAR1"]), "a Parquet table", AS_CSV),
    (Starts(&[b"SQLite format 3"]), "an SQLite database", AS_CSV),
    (Holds(ZIP, b".npy"), "a NumPy .npz archive", "unzip it, and give the .npy of the traces"),
    (Holds(ZIP, b"xl/"), "an Excel spreadsheet", AS_CSV),
    (Holds(ZIP, b"opendocument.spreadsheet"), "an OpenDocument spreadsheet", AS_CSV),
    (Holds(ZIP, b"[Content_Types].xml"), "an Office spreadsheet or document", AS_CSV),
    (Starts(&[ZIP]), "a zip archive", UNPACK),
    (Starts(&[b"\xd0\xcf\x11\xe0"]), "an old Excel spreadsheet or Office document", AS_CSV),
    (At(257, b"ustar"), "a tar archive", UNPACK),
    (Starts(&[b"7z\xbc\xaf"]), "a 7-Zip archive", UNPACK),
    (Starts(&[b"Rar!\x1a"]), "a RAR archive", UNPACK),
    (Starts(&[b"BZh"]), "compressed with bzip2", "unpack it, or pipe it through `bzip2 -dc`"),
    (Starts(&[b"\xfd7zXZ"]), "compressed with xz", "unpack it, or pipe it through `xz -dc`"),
    (Starts(&[b"\x28\xb5\x2f\xfd"]), "compressed with zstd", "pipe it through `zstd -dc`"),
    (Starts(&[b"\x04\x22\x4d\x18"]), "compressed with LZ4", "pipe it through `lz4 -dc`"),
    (Starts(&[b"\x1f\x9d"]), "a .Z file of Unix's compress", "pipe it through `gzip -dc`"),
    (Starts(&[b"\x1f\x8b"]), "gzip that is damaged or packed twice", "try `gzip -dc` on it"),
    (Starts(&[b"\x89PNG"]), "a PNG picture", NO_DATA),
    (Starts(&[b"\xff\xd8\xff"]), "a JPEG picture", NO_DATA),
    (Starts(&[b"GIF87a", b"GIF89a"]), "a GIF picture", NO_DATA),
    (Starts(&[b"II*\0", b"MM\0*"]), "a TIFF picture", NO_DATA),
    (At(8, b"WEBP"), "a WebP picture", NO_DATA),
    (At(4, b"ftyp"), "a picture or a film", NO_DATA),
    (Test(is_pickle), "a Python pickle", AS_ARRAY),
];

/// Formats with no mark of their own, or whose makers vary it, by their extensions.
const NAMED: &[(&[&str], &str, &str)] = &[
    (&["segd", "sgd"], "SEG-D", AS_SEGY),
    (&["segb", "sgb"], "SEG-B", "convert it to SEG-Y"),
    (&["seg1", "sg1"], "SEG-1", "convert it to SEG-2 or SEG-Y"),
    (&["gcf"], "Güralp's GCF", BY_OBSPY),
    (&["mat"], "a MATLAB file", AS_ARRAY),
];

const ZIP: &[u8] = b"PK\x03\x04";

/// The refusal of a file that may pass for text, if it is in a format that is not read.
pub fn among_text(bytes: &[u8]) -> Option<Error> {
    find(TEXTUAL, bytes)
}

/// The refusal of a file that could not be read, if its format is known.
pub fn among_all(bytes: &[u8]) -> Option<Error> {
    find(BINARY, bytes).or_else(|| among_text(bytes))
}

/// The refusal of a file whose bytes tell nothing, if its extension does.
pub fn by_extension(extension: &str) -> Option<Error> {
    let (_, name, way_on) = NAMED.iter().find(|(own, ..)| own.contains(&extension))?;
    Some(Error::input(format!("by its name this is {name}, which is not read; {way_on}")))
}

fn find(formats: &[Format], bytes: &[u8]) -> Option<Error> {
    let lead = &bytes[..bytes.len().min(LEAD)];
    let (_, name, way_on) = formats.iter().find(|(mark, ..)| mark.is_in(lead))?;
    Some(Error::input(format!("this is {name}, which is not read; {way_on}")))
}

impl Mark {
    fn is_in(&self, lead: &[u8]) -> bool {
        match *self {
            Starts(starts) => starts.iter().any(|start| lead.starts_with(start)),
            At(position, mark) => stands_at(lead, position, mark),
            Holds(start, mark) => {
                trimmed(lead).starts_with(start) && lead.windows(mark.len()).any(|own| own == mark)
            }
            Test(test) => test(lead),
        }
    }
}

fn stands_at(lead: &[u8], position: usize, mark: &[u8]) -> bool {
    lead.get(position..).is_some_and(|rest| rest.starts_with(mark))
}

/// Without UTF-8's byte-order mark and any white space after it.
fn trimmed(lead: &[u8]) -> &[u8] {
    lead.strip_prefix("\u{feff}".as_bytes()).unwrap_or(lead).trim_ascii_start()
}

fn is_html(lead: &[u8]) -> bool {
    let text = trimmed(lead).to_ascii_lowercase();
    let has = |tag: &[u8]| text.windows(tag.len()).any(|own| own == tag);
    text.starts_with(b"<") && (has(b"<!doctype html") || has(b"<html"))
}

/// Each waveform has a line `WID2` or `WID1` with its date, perhaps after the lines of a message.
fn is_gse(lead: &[u8]) -> bool {
    let heads_waveform = |line: &[u8]| match line {
        [b'W', b'I', b'D', b'1' | b'2', b' ', date @ ..] => {
            date.trim_ascii_start().first().is_some_and(u8::is_ascii_digit)
        }
        _ => false,
    };
    lead.split(|&byte| byte == b'\n').any(heads_waveform)
}

/// The signature starts the file, or follows a user's block of a power of two bytes from 512.
fn is_hdf5(lead: &[u8]) -> bool {
    [0, 512, 1024, 2048].into_iter().any(|position| stands_at(lead, position, b"\x89HDF\r\n\x1a\n"))
}

/// A code for the protocol, and from the fourth on the code for a frame; before it, for a class,
/// a list or a dictionary.
fn is_pickle(lead: &[u8]) -> bool {
    matches!(lead, [0x80, 4 | 5, 0x95, ..] | [0x80, 2 | 3, b'c' | b']' | b'}', ..])
}

/// Whether each byte is two decimal digits.
fn is_decimal(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| byte >> 4 <= 9 && byte & 0xf <= 9)
}

/// A tape's label names the revision. A general header has a code for its samples and the time of
/// day, in decimal digits.
fn is_segd(lead: &[u8]) -> bool {
    /// The last two digits of the code. The first two are 00 or 80.
    const SAMPLE_CODES: [u8; 10] = [0x15, 0x22, 0x24, 0x36, 0x38, 0x42, 0x44, 0x48, 0x58, 0x80];

    match *lead {
        [_, _, _, _, b'S', b'D', b'0'..=b'3', b'.', ..] => true,
        [_, _, 0 | 0x80, code, _, _, _, _, _, _, year, hundreds, day, hour, minute, second, ..] => {
            let hundreds = hundreds & 0xf;
            let is_day = hundreds <= 3 && (hundreds, day) != (0, 0);
            let is_time = hour < 0x24 && minute < 0x60 && second < 0x60;
            let is_date = is_day && is_time && is_decimal(&[year, day, hour, minute, second]);
            SAMPLE_CODES.contains(&code) && is_date
        }
        _ => false,
    }
}

/// A packet has two letters for its kind, and its time and length in decimal digits.
fn is_reftek(lead: &[u8]) -> bool {
    const KINDS: [&[u8]; 10] =
        [b"AD", b"CD", b"DS", b"DT", b"EH", b"ET", b"FD", b"OM", b"SC", b"SH"];
    /// Where the time, the length and the packet's number are.
    const DIGITS: std::ops::Range<usize> = 6..16;

    KINDS.iter().any(|kind| lead.starts_with(kind)) && lead.get(DIGITS).is_some_and(is_decimal)
}
