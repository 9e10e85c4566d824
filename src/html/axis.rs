//! The chart's time axis.

use maud::{Markup, html};

/// How many times the window's width the chart can be drawn at.
pub const ZOOMS: [u32; 4] = [1, 4, 16, 64];
const MOST_TICKS_ACROSS_THE_WINDOW: f64 = 9.0;
/// A label any further right than this part of the window would be cut off.
const LAST_TICK: f64 = 0.95;

/// The length of the run, in seconds.
#[derive(Clone, Copy)]
pub struct Axis(pub f64);

impl Axis {
    pub fn percent(self, seconds: f64) -> f64 {
        100.0 * seconds / self.0
    }

    /// A row of ticks for each zoom, of which the style sheet shows one.
    pub fn ticks(self) -> Markup {
        html! {
            @for zoom in ZOOMS {
                svg.ticks.{ "zoom" (zoom) } aria-hidden="true" {
                    @for (seconds, label) in self.labels(zoom) {
                        @let x = format!("{:.4}%", self.percent(seconds));
                        line x1=(x) x2=(x) y1="18" y2="100%" {}
                        text x=(x) y="13" { (label) }
                    }
                }
            }
        }
    }

    fn labels(self, zoom: u32) -> impl Iterator<Item = (f64, String)> {
        let window = self.0 / f64::from(zoom);
        let step = round_step(window / MOST_TICKS_ACROSS_THE_WINDOW);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let times = (0..).map(move |tick| f64::from(tick) * step);
        times
            .take_while(move |seconds| *seconds <= self.0 - window * (1.0 - LAST_TICK))
            .map(move |seconds| (seconds, format!("{seconds:.decimals$} s")))
    }
}

/// The next number up that is 1, 2 or 5 times a power of ten.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power);
    steps.find(|step| *step >= least).unwrap_or(10.0 * power)
}

#[test]
fn ticks_fall_on_round_times() {
    let labels = |length| Vec::from_iter(Axis(length).labels(1).map(|tick| tick.1));
    assert_eq!(
        labels(57.0),
        ["0 s", "10 s", "20 s", "30 s", "40 s", "50 s"]
    );
    assert_eq!(labels(0.2), ["0.00 s", "0.05 s", "0.10 s", "0.15 s"]);
}
