//! Makes a SEG-2 file (Pullan, 1990), a format that the library only reads.

/// The fixed part of the file's descriptor, and of a trace's, has this many bytes.
const FIXED: usize = 32;
const FILE_MARK: u16 = 0x3a55;
const TRACE_MARK: u16 = 0x4422;
const REVISION: u16 = 1;
/// The code of 20-bit floats, of which four share a word of exponents.
const FLOAT_20: u8 = 3;

/// What the trace holds: 1, −2 · 2, 3 · 4 and 5 · 8.
pub const SAMPLES: [f32; 4] = [1.0, -4.0, 12.0, 40.0];
/// Their exponents, and then their mantissas in ones' complement.
const WORDS: [u16; 5] = [0x3210, 1, !2, 3, 5];

/// Each text follows its length and ends in a zero byte. A length of zero ends the list.
fn strings(texts: &[&str]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for text in texts {
        bytes.extend((text.len() as u16 + 3).to_le_bytes());
        bytes.extend(text.bytes());
        bytes.push(0);
    }
    bytes.extend([0, 0]);
    bytes
}

fn fixed_part(fields: &[&[u8]]) -> Vec<u8> {
    let mut bytes = fields.concat();
    bytes.resize(FIXED, 0);
    bytes
}

/// A file of one trace, with these strings for the whole file and for the trace.
pub fn seg2(general: &[&str], own: &[&str]) -> Vec<u8> {
    let general = strings(general);
    let own = strings(own);
    let data = WORDS.map(u16::to_le_bytes).concat();

    let pointer_bytes = size_of::<u32>();
    let pointer = (FIXED + pointer_bytes + general.len()) as u32;
    let traces = 1u16;
    let terminator_bytes = 1;
    let file = fixed_part(&[
        &FILE_MARK.to_le_bytes(),
        &REVISION.to_le_bytes(),
        &(pointer_bytes as u16).to_le_bytes(),
        &traces.to_le_bytes(),
        &[terminator_bytes],
    ]);
    let trace = fixed_part(&[
        &TRACE_MARK.to_le_bytes(),
        &((FIXED + own.len()) as u16).to_le_bytes(),
        &(data.len() as u32).to_le_bytes(),
        &(SAMPLES.len() as u32).to_le_bytes(),
        &[FLOAT_20],
    ]);
    [file, pointer.to_le_bytes().to_vec(), general, trace, own, data].concat()
}
