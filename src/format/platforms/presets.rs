//! Real chips, with figures from the Linux device trees and Arm's tools. Each names its sources.

use crate::model::cluster::{Cluster, Level, speed_of};
use crate::model::numeric::greatest;
use crate::model::platform::Platform;
use crate::model::text::rounded;
use crate::model::time_unit::TimeUnit;
use crate::model::units::{Prefix, Units, shifted};

const UNITS: Units = Units {
    time: Some(TimeUnit::Millisecond),
    power: Some(Prefix::Milli),
};
/// Enough for every product of a coefficient, a voltage squared and a frequency.
const POWER_DIGITS: usize = 14;

pub struct Preset {
    pub id: &'static str,
    pub name: &'static str,
    pub caveat: &'static str,
    /// A repository, a file in it, and that file's version.
    pub sources: &'static [&'static str],
    clusters: &'static [Cores],
}

struct Cores {
    name: &'static str,
    cpus: &'static [usize],
    dmips_per_mhz: f64,
    /// Rising.
    mhz: &'static [u16],
    power: Power,
}

enum Power {
    /// `coefficient · V² · MHz` in µW, as Linux works it out.
    Switching {
        coefficient: f64,
        millivolts: &'static [f64],
    },
    /// In mW.
    Listed { idle: f64, running: &'static [f64] },
}

impl Cores {
    fn capacity(&self) -> f64 {
        self.dmips_per_mhz * greatest(self.mhz.iter().map(|&mhz| mhz.into()))
    }

    fn level(&self, index: usize) -> Level {
        let mhz = f64::from(self.mhz[index]);
        match self.power {
            Power::Listed { running, .. } => Level {
                mhz,
                volts: None,
                power: running[index],
            },
            Power::Switching {
                coefficient,
                millivolts,
            } => {
                let volts = shifted(millivolts[index], -3);
                let microwatts = coefficient * volts * volts * mhz;
                Level {
                    mhz,
                    volts: Some(volts),
                    power: rounded(microwatts / 1e3, POWER_DIGITS),
                }
            }
        }
    }

    fn cluster(&self, top_capacity: f64) -> Cluster {
        let speed = speed_of(self.capacity(), top_capacity);
        let levels = (0..self.mhz.len()).map(|index| self.level(index)).collect();
        Cluster {
            idle_power: match self.power {
                Power::Listed { idle, .. } => idle,
                Power::Switching { .. } => 0.0,
            },
            ..Cluster::assumed(self.name.into(), speed, levels, UNITS)
        }
    }
}

impl Preset {
    pub fn platform(&self) -> Platform {
        let top_capacity = greatest(self.clusters.iter().map(Cores::capacity));
        let clusters = self
            .clusters
            .iter()
            .map(|cores| (cores.cluster(top_capacity), cores.cpus.to_vec()));
        Platform::of_cpus(self.id, UNITS, clusters.collect())
    }

    /// Whether the platform still has this chip's cores and tables. Fault rates are the user's to set.
    pub fn is_intact_in(&self, platform: &Platform) -> bool {
        let figures = |platform: Platform| {
            let clusters = platform.clusters.into_iter();
            let tables = clusters.map(|cluster| {
                (
                    cluster.shared_clock,
                    cluster.speed,
                    cluster.idle_power,
                    cluster.levels,
                )
            });
            (
                platform.processors,
                platform.units.power,
                Vec::from_iter(tables),
            )
        };
        figures(self.platform()) == figures(platform.clone())
    }
}

pub fn find(id: &str) -> Option<&'static Preset> {
    PRESETS
        .iter()
        .find(|preset| preset.id.eq_ignore_ascii_case(id))
}

#[rustfmt::skip]
pub const PRESETS: [Preset; 5] = [
    Preset {
        id: "rk3399",
        name: "Rockchip RK3399",
        caveat: "Only dynamic power is counted, not leakage, at the voltages in Rockchip's own kernel.",
        sources: &[
            "torvalds/linux arch/arm64/boot/dts/rockchip/rk3399-base.dtsi @45ffabad4b",
            "torvalds/linux arch/arm64/boot/dts/rockchip/rk3399-opp.dtsi @083e451bdd",
        ],
        clusters: &[
            Cores {
                name: "Cortex-A53", cpus: &[0, 1, 2, 3], dmips_per_mhz: 485.0,
                mhz: &[408, 600, 816, 1008, 1200, 1416],
                power: Power::Switching { coefficient: 100.0, millivolts: &[800.0, 800.0, 850.0, 925.0, 1000.0, 1125.0] },
            },
            Cores {
                name: "Cortex-A72", cpus: &[4, 5], dmips_per_mhz: 1024.0,
                mhz: &[408, 600, 816, 1008, 1200, 1416, 1608, 1800],
                power: Power::Switching { coefficient: 436.0, millivolts: &[800.0, 800.0, 825.0, 875.0, 950.0, 1025.0, 1100.0, 1200.0] },
            },
        ],
    },
    Preset {
        id: "rk3588",
        name: "Rockchip RK3588",
        caveat: "Only dynamic power is counted, not leakage.",
        sources: &[
            "torvalds/linux arch/arm64/boot/dts/rockchip/rk3588-base.dtsi @05b24f63b4",
            "torvalds/linux arch/arm64/boot/dts/rockchip/rk3588-opp.dtsi @276856db91",
        ],
        clusters: &[
            Cores {
                name: "Cortex-A55", cpus: &[0, 1, 2, 3], dmips_per_mhz: 530.0,
                mhz: &[1008, 1200, 1416, 1608, 1800],
                power: Power::Switching { coefficient: 228.0, millivolts: &[675.0, 712.5, 762.5, 850.0, 950.0] },
            },
            Cores {
                name: "Cortex-A76 (0)", cpus: &[4, 5], dmips_per_mhz: 1024.0,
                mhz: &[1200, 1416, 1608, 1800, 2016, 2208, 2400],
                power: Power::Switching { coefficient: 416.0, millivolts: &[675.0, 725.0, 762.5, 850.0, 925.0, 987.5, 1000.0] },
            },
            Cores {
                name: "Cortex-A76 (1)", cpus: &[6, 7], dmips_per_mhz: 1024.0,
                mhz: &[1200, 1416, 1608, 1800, 2016, 2208, 2400],
                power: Power::Switching { coefficient: 416.0, millivolts: &[675.0, 725.0, 762.5, 850.0, 925.0, 987.5, 1000.0] },
            },
        ],
    },
    Preset {
        id: "exynos5422",
        name: "Samsung Exynos 5422 (Odroid-XU3/XU4)",
        caveat: "Only dynamic power is counted, not leakage, which comes to about half the power measured on the board. Some faster levels have a lower voltage.",
        sources: &[
            "torvalds/linux arch/arm/boot/dts/samsung/exynos5422-cpus.dtsi @c05b27c866",
            "torvalds/linux arch/arm/boot/dts/samsung/exynos5800.dtsi @34069d12e2",
            "torvalds/linux arch/arm/boot/dts/samsung/exynos5420.dtsi @375c4d1583",
        ],
        clusters: &[
            Cores {
                name: "Cortex-A7", cpus: &[0, 1, 2, 3], dmips_per_mhz: 539.0,
                mhz: &[200, 300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200, 1300, 1400],
                power: Power::Switching { coefficient: 90.0, millivolts: &[900.0, 900.0, 1000.0, 1000.0, 1000.0, 1000.0, 1100.0, 1100.0, 1100.0, 1250.0, 1250.0, 1250.0, 1275.0] },
            },
            Cores {
                name: "Cortex-A15", cpus: &[4, 5, 6, 7], dmips_per_mhz: 1024.0,
                mhz: &[200, 300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200, 1300, 1400, 1500, 1600, 1700, 1800, 1900, 2000],
                power: Power::Switching { coefficient: 310.0, millivolts: &[900.0, 900.0, 900.0, 900.0, 900.0, 900.0, 900.0, 1000.0, 1000.0, 1000.0, 1000.0, 1100.0, 1100.0, 1100.0, 1250.0, 1250.0, 1237.5, 1262.5, 1312.5] },
            },
        ],
    },
    Preset {
        id: "hikey960",
        name: "HiSilicon Kirin 960 (HiKey 960)",
        caveat: "Only dynamic power is counted, not leakage.",
        sources: &[
            "torvalds/linux arch/arm64/boot/dts/hisilicon/hi3660.dtsi @075d0ec13d",
        ],
        clusters: &[
            Cores {
                name: "Cortex-A53", cpus: &[0, 1, 2, 3], dmips_per_mhz: 592.0,
                mhz: &[533, 999, 1402, 1709, 1844],
                power: Power::Switching { coefficient: 110.0, millivolts: &[700.0, 800.0, 900.0, 1000.0, 1100.0] },
            },
            Cores {
                name: "Cortex-A73", cpus: &[4, 5, 6, 7], dmips_per_mhz: 1024.0,
                mhz: &[903, 1421, 1805, 2112, 2362],
                power: Power::Switching { coefficient: 550.0, millivolts: &[700.0, 800.0, 900.0, 1000.0, 1100.0] },
            },
        ],
    },
    Preset {
        id: "juno-r0",
        name: "Arm Juno r0",
        caveat: "Its source gives no unit for a core's power, which is taken to be mW. What a cluster itself draws is not counted.",
        sources: &[
            "ARM-software/lisa libs/utils/platforms/juno_energy.py @4bb8690199",
            "torvalds/linux Documentation/devicetree/bindings/cpu/cpu-capacity.txt @512a93a93d",
        ],
        clusters: &[
            Cores {
                name: "Cortex-A53", cpus: &[0, 3, 4, 5], dmips_per_mhz: 578.0,
                mhz: &[450, 575, 700, 775, 850],
                power: Power::Listed { idle: 6.0, running: &[33.0, 46.0, 61.0, 76.0, 93.0] },
            },
            Cores {
                name: "Cortex-A57", cpus: &[1, 2], dmips_per_mhz: 1024.0,
                mhz: &[450, 625, 800, 950, 1100],
                power: Power::Listed { idle: 15.0, running: &[168.0, 251.0, 359.0, 479.0, 616.0] },
            },
        ],
    },
];
