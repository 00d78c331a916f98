//! Reads an input's bytes within the limits, and undoes any compression.

use std::io::{self, Read};

use ruzstd::decoding::StreamingDecoder;
use ruzstd::decoding::errors::FrameDecoderError;

use super::foreign;
use crate::language::{Diagnostic, ErrorKind};
use crate::logic::{Progress, Signal, limits, memory};

/// Bytes between two checks of the limits and the signal.
const CHUNK: u64 = 1 << 22;
const FIRST_CHUNK: usize = 1 << 16;
/// A file may be compressed this many times over.
const LAYERS: usize = 3;

/// All the bytes of a file or a pipe. `size` is the length, if it is known.
pub fn read_bytes(reader: impl Read, size: Option<u64>, signal: &Signal) -> Result<Vec<u8>, Diagnostic> {
    let size = size.unwrap_or(0);
    if size > limits::INPUT_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    // One byte more, so that finding the end does not grow the buffer.
    memory::try_reserve(&mut bytes, size as usize + 1).map_err(|_| out_of_memory())?;
    drain(reader, &mut bytes, limits::INPUT_BYTES, signal).map_err(|error| match error {
        ReadError::Io(error) if error.kind() == io::ErrorKind::IsADirectory => foreign::not_a_formula("a folder"),
        ReadError::Io(error) => Diagnostic::io("cannot read this", &error),
        ReadError::Refused(diagnostic) => diagnostic,
    })?;
    Ok(bytes)
}

#[derive(Clone, Copy)]
pub enum Packing {
    Gzip,
    Xz,
    Bzip2,
    Zstd,
}

impl Packing {
    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
        }
    }
}

pub fn packing(bytes: &[u8]) -> Option<Packing> {
    match bytes {
        [0x1f, 0x8b, ..] => Some(Packing::Gzip),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Packing::Xz),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..] | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => {
            Some(Packing::Bzip2)
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Packing::Zstd),
        _ => None,
    }
}

/// The bytes inside any layers of gzip, xz, bzip2 or zstd.
pub fn unpack(mut bytes: Vec<u8>, signal: &Signal) -> Result<Vec<u8>, Diagnostic> {
    let most = (bytes.len() as u64 * limits::UNPACKING_RATIO).clamp(limits::FREE_UNPACKING_BYTES, limits::INPUT_BYTES);
    for _ in 0..LAYERS {
        let Some(packing) = packing(&bytes) else { break };
        // A decoder's own words for damage are about its insides.
        let damaged = || Diagnostic::error(format!("this {} file is damaged or cut short", packing.name()));
        bytes = members(packing, &bytes, most, signal).map_err(|error| match error {
            ReadError::Io(error) if error.kind() == io::ErrorKind::OutOfMemory => out_of_memory(),
            ReadError::Io(_) => damaged().of_kind(ErrorKind::Io),
            ReadError::Refused(diagnostic) => diagnostic,
        })?;
    }
    Ok(bytes)
}

/// A file may have several members, and tapes and block devices pad each with zeros.
fn members(packing: Packing, mut packed: &[u8], most: u64, signal: &Signal) -> Result<Vec<u8>, ReadError> {
    let mut out = Vec::new();
    while !packed.is_empty() {
        match packing {
            Packing::Gzip => drain(flate2::bufread::GzDecoder::new(&mut packed), &mut out, most, signal)?,
            Packing::Xz => drain(lzma_rust2::XzReader::new(&mut packed, false), &mut out, most, signal)?,
            Packing::Bzip2 => drain(bzip2::bufread::BzDecoder::new(&mut packed), &mut out, most, signal)?,
            Packing::Zstd => zstd_frame(&mut packed, &mut out, most, signal)?,
        }
        packed = &packed[packed.iter().take_while(|&&byte| byte == 0).count()..];
    }
    Ok(out)
}

/// Reads one frame, or passes over one that is to be skipped.
fn zstd_frame(packed: &mut &[u8], out: &mut Vec<u8>, most: u64, signal: &Signal) -> Result<(), ReadError> {
    let damaged = || ReadError::Io(io::ErrorKind::InvalidData.into());
    if let [0x50..=0x5f, 0x2a, 0x4d, 0x18, a, b, c, d, rest @ ..] = *packed {
        *packed = rest.get(u32::from_le_bytes([*a, *b, *c, *d]) as usize..).ok_or_else(damaged)?;
        return Ok(());
    }
    let mut frame = StreamingDecoder::new(packed).map_err(|error| match error {
        FrameDecoderError::WindowSizeTooBig { requested, max } => {
            let (needed, limit) = (requested.div_ceil(1 << 20), max >> 20);
            let message = format!("this zstd file needs a window of {needed} MiB, and the limit is {limit} MiB");
            let error = Diagnostic::error(message).help("unpack it first, with `zstd -d --long=31`");
            ReadError::Refused(error.of_kind(ErrorKind::TooLarge))
        }
        FrameDecoderError::DictNotProvided { .. } => {
            let error = Diagnostic::error("this zstd file was packed with a dictionary, which twosat does not have");
            ReadError::Refused(error.help("unpack it first, with `zstd -d -D DICTIONARY`").of_kind(ErrorKind::Io))
        }
        _ => damaged(),
    })?;
    drain(&mut frame, out, most, signal)?;
    let stated = frame.decoder.get_checksum_from_data();
    if stated.is_some() && stated != frame.decoder.get_calculated_checksum() { Err(damaged()) } else { Ok(()) }
}

enum ReadError {
    Io(io::Error),
    Refused(Diagnostic),
}

fn drain(mut reader: impl Read, out: &mut Vec<u8>, most: u64, signal: &Signal) -> Result<(), ReadError> {
    let mut line_start = out.len();
    loop {
        let before = out.len();
        if out.capacity() == before {
            memory::try_reserve(out, (before / 4).max(FIRST_CHUNK)).map_err(|_| ReadError::Refused(out_of_memory()))?;
        }
        let room = CHUNK.min((out.capacity() - before) as u64);
        if reader.by_ref().take(room).read_to_end(out).map_err(ReadError::Io)? == 0 {
            return Ok(());
        }
        if let Some(at) = memchr::memrchr2(b'\n', b'\r', &out[before..]) {
            line_start = before + at;
        }
        let refusal = if signal.is_cancelled() {
            Diagnostic::stopped()
        } else if out.len() as u64 > limits::INPUT_BYTES {
            too_large()
        } else if out.len() as u64 > most {
            let (ratio, free) = (limits::UNPACKING_RATIO, limits::FREE_UNPACKING_BYTES >> 20);
            Diagnostic::error(format!(
                "this unpacks too far: past {free} MiB, the limit is {ratio} times the packed size"
            ))
            .of_kind(ErrorKind::TooLarge)
        } else if out.len() - line_start > limits::LINE_BYTES {
            line_too_long()
        } else {
            signal.report(Progress::Reading { bytes: out.len() as u64 });
            continue;
        };
        return Err(ReadError::Refused(refusal));
    }
}

pub fn line_too_long() -> Diagnostic {
    Diagnostic::error(format!("a line is too long: the limit is {} MiB", limits::LINE_BYTES >> 20))
        .of_kind(ErrorKind::TooLarge)
}

fn too_large() -> Diagnostic {
    Diagnostic::error(format!("this input is too large: the limit is {} GiB", limits::INPUT_BYTES >> 30))
        .of_kind(ErrorKind::TooLarge)
}

fn out_of_memory() -> Diagnostic {
    Diagnostic::error("this input is too large for the memory that is free")
}
