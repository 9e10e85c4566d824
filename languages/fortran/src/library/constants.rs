//! Constants to 120 bits. The machine rounds them as it takes them.

use crate::Number;

pub const HALF_PI: Number = Number::new(false, 0xc9_0fda_a221_68c2_34c4_c662_8b80_dc1c, -119);
pub const LOG_TWO: Number = Number::new(false, 0xb1_7217_f7d1_cf79_abc9_e3b3_9803_f2f6, -120);
pub const COMMON_LOG_E: Number = Number::new(false, 0xde_5bd8_a937_2871_9535_5baa_afad_33dc, -121);
pub const ROOT_HALF: Number = Number::new(false, 0xb5_04f3_33f9_de64_8459_7d89_b375_4abe, -120);
pub const TWO_OVER_ROOT_PI: Number =
    Number::new(false, 0x90_6eba_8214_db68_8d71_d48a_7f6b_fec3, -119);
pub const LOG_ROOT_TWO_PI: Number =
    Number::new(false, 0xeb_3f8e_4325_f5a5_3494_bc90_0144_1920, -120);
