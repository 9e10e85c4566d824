//! The catalog as it lies on the disc: TOML text from sector 0, ended by a zero byte.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use simrun_peripherals::Disk;
use simrun_supervisor::SetupError;

use super::{Catalog, Entry};
use crate::files::mass::Store;

/// The links at the start of the disc that hold the catalog.
pub const RESERVED_LINKS: usize = 48;
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Image {
    version: u32,
    entries: BTreeMap<String, Entry>,
}

fn reserved_sectors() -> u64 {
    (RESERVED_LINKS * Store::Disc.link_sectors()) as u64
}

impl Catalog {
    pub fn read_from(disk: &Disk) -> Result<Self, SetupError> {
        let damaged =
            || SetupError("the disk holds no GECOS catalog that this simrun can read".to_owned());
        let fresh = Store::Disc.fresh_disk();
        if (disk.sector_size(), disk.sector_count()) != (fresh.sector_size(), fresh.sector_count())
        {
            return Err(damaged());
        }
        let sectors = (0..reserved_sectors()).filter_map(|sector| disk.read(sector).ok());
        let bytes = sectors
            .flatten()
            .copied()
            .take_while(|&byte| byte != 0)
            .collect();
        let text = String::from_utf8(bytes).map_err(|_| damaged())?;
        let image: Image = toml::from_str(&text).map_err(|_| damaged())?;
        let catalog = Self {
            entries: image.entries,
            in_use: Vec::new(),
        };
        let mut seen = BTreeSet::new();
        let usable = RESERVED_LINKS..Store::Disc.links();
        let is_sound = catalog
            .links()
            .all(|link| usable.contains(&link) && seen.insert(link));
        if image.version != VERSION || !is_sound {
            return Err(damaged());
        }
        Ok(catalog)
    }

    pub fn write_to(&self, disk: &mut Disk) {
        let image = Image {
            version: VERSION,
            entries: self.entries.clone(),
        };
        let mut bytes = toml::to_string(&image)
            .expect("the catalog is plain data")
            .into_bytes();
        // The rest of the area is cleared, so that a purged name does not linger.
        bytes.resize(reserved_sectors() as usize * disk.sector_size(), 0);
        disk.write(0, &bytes)
            .expect("the reserved links are on the disc");
    }
}
