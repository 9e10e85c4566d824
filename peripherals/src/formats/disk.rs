//! The disk image, which docs/media.md lays out.

use crate::Disk;

pub const MAGIC: &[u8; 8] = b"SIMRUNDK";
const VERSION: u32 = 1;
const LARGEST_SECTOR: usize = 1 << 20;
/// Several times what any machine has. It bounds the memory that an image can claim.
const MOST_SECTORS: u64 = 1 << 21;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ImageError {
    #[error("not a simrun disk image")]
    NotAnImage,
    #[error("a disk image of version {0}, which needs a later simrun")]
    LaterVersion(u32),
    #[error("the disk image is damaged: it does not match its checksum or its header")]
    Damaged,
    #[error("a disk image of another machine, {0:?}")]
    OtherMachine(String),
}

pub fn write(disk: &Disk, machine: &str) -> Vec<u8> {
    let mut bytes = MAGIC.to_vec();
    bytes.extend(VERSION.to_le_bytes());
    bytes.extend((machine.len() as u32).to_le_bytes());
    bytes.extend(machine.as_bytes());
    bytes.extend((disk.sector_size() as u32).to_le_bytes());
    bytes.extend(disk.sector_count().to_le_bytes());
    bytes.extend((disk.written().len() as u64).to_le_bytes());
    for (sector, data) in disk.written() {
        bytes.extend(sector.to_le_bytes());
        bytes.extend(data);
    }
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// Reads an image that was written for `machine`.
pub fn read(bytes: &[u8], machine: &str) -> Result<Disk, ImageError> {
    match read_any(bytes)? {
        (name, disk) if name == machine => Ok(disk),
        (name, _) => Err(ImageError::OtherMachine(name)),
    }
}

/// Reads an image, and the name of the machine that it was written for.
pub fn read_any(bytes: &[u8]) -> Result<(String, Disk), ImageError> {
    let mut fields = Fields(bytes.strip_prefix(MAGIC).ok_or(ImageError::NotAnImage)?);
    let version = fields.u32()?;
    if version > VERSION {
        return Err(ImageError::LaterVersion(version));
    }
    let (body, checksum) = bytes.split_last_chunk().ok_or(ImageError::Damaged)?;
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return Err(ImageError::Damaged);
    }

    let name_length = fields.u32()? as usize;
    let name = String::from_utf8_lossy(fields.bytes(name_length)?);
    let (sector_size, sector_count) = (fields.u32()? as usize, fields.u64()?);
    if !(1..=LARGEST_SECTOR).contains(&sector_size) || sector_count > MOST_SECTORS {
        return Err(ImageError::Damaged);
    }
    let mut disk = Disk::new(sector_size, sector_count);
    for _ in 0..fields.u64()? {
        disk.write(fields.u64()?, fields.bytes(sector_size)?)
            .map_err(|_| ImageError::Damaged)?;
    }
    Ok((name.into_owned(), disk))
}

/// The part of an image not yet read.
struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    fn bytes(&mut self, count: usize) -> Result<&'a [u8], ImageError> {
        self.0.split_off(..count).ok_or(ImageError::Damaged)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], ImageError> {
        self.bytes(N)?.try_into().map_err(|_| ImageError::Damaged)
    }

    fn u32(&mut self) -> Result<u32, ImageError> {
        self.array().map(u32::from_le_bytes)
    }

    fn u64(&mut self) -> Result<u64, ImageError> {
        self.array().map(u64::from_le_bytes)
    }
}
