//! Simulated time as a clock on the wall shows it.

use simrun_peripherals::Time;

pub const DAY: Time = Time::from_secs(24 * 3_600);

/// What is left of a time after its whole days.
pub fn within_day(time: Time) -> Time {
    Time::from_nanos(time.as_nanos() % DAY.as_nanos())
}

/// Whole hours, minutes and seconds.
pub fn clock_face(time: Time) -> [u64; 3] {
    let seconds = time.as_micros() / 1_000_000;
    [seconds / 3_600, seconds / 60 % 60, seconds % 60]
}

#[test]
fn only_the_time_of_day_turns_over_at_midnight() {
    let time = Time::from_millis(90_123_999);
    assert_eq!(clock_face(time), [25, 2, 3]);
    assert_eq!(clock_face(within_day(time)), [1, 2, 3]);
}
