//! Clock control, reset control and the other registers that belong to the chip as a whole.

use crate::Reason;

const EDGE_INTERRUPTS: u32 = 0x3FF0_0004;
const CPU_CLOCK: u32 = 0x3FF0_0014;
pub const CACHE_BANKS: u32 = 0x3FF0_0024;
const EFUSE_FIRST: u32 = 0x3FF0_0050;
const EFUSE_LAST: u32 = 0x3FF0_005C;
pub const RTC_CONTROL: u32 = 0x6000_0700;
const RESET_REASON: u32 = 0x6000_0714;
const RTC_SCRATCH_FIRST: u32 = 0x6000_0730;
const RTC_SCRATCH_LAST: u32 = 0x6000_073C;
pub const PLL_BUS: u32 = 0x6000_0D10;
const RTC_RAM_FIRST: u32 = 0x6000_1000;
const RTC_RAM_LAST: u32 = 0x6000_13FC;

pub const SOFTWARE_RESET: u32 = 1 << 31;
/// In a word for [`PLL_BUS`], beside block, register and value in the low three bytes.
pub const PLL_WRITE: u32 = 1 << 24;
const PLL_BLOCK: u8 = 0x67;
/// Registers 1 and 2 of the PLL as they suit a 40 MHz crystal, and the 26 MHz one that is fitted.
const PLL_AT_RESET: [u8; 2] = [0x08, 0x81];
const PLL_CORRECTED: [u8; 2] = [0x88, 0x91];

/// That of an ESP8266EX whose MAC address is 18:fe:34:00:00:01.
const USUAL_CHIP_ID: u32 = 1;

/// The ROM's numbers for the causes of a reset.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ResetReason {
    PowerOn = 1,
    Pin = 2,
    Software = 3,
    Watchdog = 4,
}

impl ResetReason {
    /// Whether it comes from outside, and so reaches the panel, the PLL and the boot straps too.
    pub fn is_external(self) -> bool {
        matches!(self, Self::PowerOn | Self::Pin)
    }
}

pub struct System {
    pub chip_id: u32,
    pub reset_cause: ResetReason,
    pub reset_requested: bool,
    /// Whether the flash window can be read.
    pub cache_on: bool,
    edge_interrupts: u32,
    cpu_clock: u32,
    cache_banks: u32,
    pll: [u8; 2],
    pll_answer: u32,
    rtc_scratch: [u32; 4],
    rtc_ram: [u32; 256],
}

impl System {
    pub fn new(random: &mut fastrand::Rng) -> Self {
        Self {
            chip_id: USUAL_CHIP_ID,
            reset_cause: ResetReason::PowerOn,
            reset_requested: false,
            cache_on: false,
            edge_interrupts: 0,
            cpu_clock: 0,
            cache_banks: 0,
            pll: PLL_AT_RESET,
            pll_answer: 0,
            rtc_scratch: [0; 4],
            rtc_ram: std::array::from_fn(|_| random.u32(..)),
        }
    }

    pub fn reset(&mut self, cause: ResetReason, random: &mut fastrand::Rng) {
        let old = std::mem::replace(
            self,
            Self {
                reset_cause: cause,
                ..Self::new(random)
            },
        );
        self.chip_id = old.chip_id;
        if cause != ResetReason::PowerOn {
            (self.rtc_scratch, self.rtc_ram) = (old.rtc_scratch, old.rtc_ram);
        }
        if !cause.is_external() {
            self.pll = old.pll;
        }
    }

    pub fn pll_corrected(&self) -> bool {
        self.pll == PLL_CORRECTED
    }

    pub fn cpu_doubled(&self) -> bool {
        self.cpu_clock & 1 != 0
    }

    pub fn watchdog_may_interrupt(&self) -> bool {
        self.edge_interrupts & 1 != 0
    }

    /// Whether the third and fourth 16 KiB of IRAM are cache.
    pub fn cache_banks(&self) -> [bool; 2] {
        [1 << 4, 1 << 3].map(|bit: u32| self.cache_banks & bit != 0)
    }

    pub fn read(&mut self, address: u32) -> Result<u32, Reason> {
        Ok(match address {
            EFUSE_FIRST..=EFUSE_LAST => {
                let efuses = [self.chip_id << 24, self.chip_id >> 8, 0, 0];
                efuses[(address - EFUSE_FIRST) as usize / 4]
            }
            RESET_REASON => self.reset_cause as u32,
            PLL_BUS => self.pll_answer,
            RTC_CONTROL => 0,
            _ => *self.register(address)?,
        })
    }

    pub fn write(&mut self, address: u32, value: u32) -> Result<(), Reason> {
        match address {
            RTC_CONTROL if value == SOFTWARE_RESET => self.reset_requested = true,
            PLL_BUS => self.talk_to_pll(value)?,
            _ => *self.register(address)? = value,
        }
        Ok(())
    }

    fn register(&mut self, address: u32) -> Result<&mut u32, Reason> {
        Ok(match address {
            EDGE_INTERRUPTS => &mut self.edge_interrupts,
            CPU_CLOCK => &mut self.cpu_clock,
            CACHE_BANKS => &mut self.cache_banks,
            RTC_SCRATCH_FIRST..=RTC_SCRATCH_LAST => {
                &mut self.rtc_scratch[(address - RTC_SCRATCH_FIRST) as usize / 4]
            }
            RTC_RAM_FIRST..=RTC_RAM_LAST => {
                &mut self.rtc_ram[(address - RTC_RAM_FIRST) as usize / 4]
            }
            _ => return Err(Reason::UnmodelledRegister(address)),
        })
    }

    fn talk_to_pll(&mut self, word: u32) -> Result<(), Reason> {
        let [PLL_BLOCK, register @ (1 | 2), value, _] = word.to_le_bytes() else {
            return Err(Reason::Unmodelled(
                "an analogue register other than the PLL's first two",
            ));
        };
        let index = usize::from(register) - 1;
        if word & PLL_WRITE != 0 {
            if value != PLL_AT_RESET[index] && value != PLL_CORRECTED[index] {
                return Err(Reason::Unmodelled(
                    "a PLL setting other than those for 52 and 80 MHz",
                ));
            }
            self.pll[index] = value;
        }
        self.pll_answer = word & 0xFFFF | u32::from(self.pll[index]) << 16;
        Ok(())
    }
}
