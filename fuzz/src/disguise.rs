//! Takes an input past the checksums, which a random change would nearly always fail.

use flate2::Compression;
use flate2::write::GzEncoder;
use std::io::Write;
use std::ops::Range;

const GZIP_SIGNATURE: &[u8] = &[0x1f, 0x8b];
/// Where a tar file has its signature, and what that is.
const TAR_SIGNATURE: (Range<usize>, &[u8]) = (257..262, b"ustar");
/// The file within a Geopsy target.
const TARGET_MEMBER: &str = "contents.xml";

/// The fixed header of miniSEED 3.
const SIGNATURE: &[u8] = b"MS\x03";
const CHECKSUM: Range<usize> = 28..32;
/// The fields that hold the lengths of the parts after it.
const LENGTHS: [Range<usize>; 3] = [33..34, 34..36, 36..40];
const FIXED_HEADER: usize = 40;
/// Castagnoli's polynomial, with its lowest power in the highest bit.
const POLYNOMIAL: u32 = 0x82f6_3b78;

/// What is gzip already stays as it is, to try the decompressor.
pub fn as_gzip(bytes: &[u8]) -> Vec<u8> {
    if bytes.starts_with(GZIP_SIGNATURE) {
        return bytes.into();
    }

    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("a write to memory")
}

/// A gzipped tar. The input may be that, the tar, or the XML within it.
pub fn as_target(bytes: &[u8]) -> Vec<u8> {
    let (place, signature) = TAR_SIGNATURE;
    if bytes.starts_with(GZIP_SIGNATURE) || bytes.get(place) == Some(signature) {
        return as_gzip(bytes);
    }

    let mut header = tar::Header::new_ustar();
    header.set_size(bytes.len() as u64);
    let mut archive = tar::Builder::new(Vec::new());
    archive.append_data(&mut header, TARGET_MEMBER, bytes).expect("a write to memory");
    as_gzip(&archive.into_inner().expect("a write to memory"))
}

/// The input, with the right checksum in each whole record of miniSEED 3.
pub fn with_checksums(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    let mut start = 0;
    while start < bytes.len() {
        let Some(record) = record_at(&mut bytes[start..]) else {
            start += 1;
            continue;
        };

        record[CHECKSUM].fill(0);
        let checksum = crc_32c(record);
        record[CHECKSUM].copy_from_slice(&checksum.to_le_bytes());
        start += record.len();
    }
    bytes
}

fn record_at(bytes: &mut [u8]) -> Option<&mut [u8]> {
    let header = bytes.get(..FIXED_HEADER).filter(|header| header.starts_with(SIGNATURE))?;
    let little_endian = |field: Range<usize>| {
        header[field].iter().rfold(0, |number, &byte| (number << u8::BITS) | usize::from(byte))
    };
    let parts: usize = LENGTHS.into_iter().map(little_endian).sum();
    bytes.get_mut(..FIXED_HEADER + parts)
}

fn crc_32c(bytes: &[u8]) -> u32 {
    let shift = |sum: u32, _| (sum >> 1) ^ ((sum & 1) * POLYNOMIAL);
    !bytes.iter().fold(!0, |sum, &byte| (0..u8::BITS).fold(sum ^ u32::from(byte), shift))
}
