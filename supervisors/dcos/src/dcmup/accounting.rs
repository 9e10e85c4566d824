//! The page that ends each job's printout.

use std::iter;

use simrun_peripherals::Time;
use simrun_supervisor::clock_face;

use crate::job::Job;

const ROWS_OF_X: usize = 4;
const ROW_WIDTH: usize = 120;

/// The lines, each with its carriage control. A printout that is to be repeated is not final.
pub fn page(job: &Job, now: Time, is_final: bool) -> Vec<String> {
    let rows = iter::repeat_n(format!(" {}", "X".repeat(ROW_WIDTH)), ROWS_OF_X);
    let figures = figures(job, now, is_final);
    let mut lines: Vec<_> = rows.clone().collect();
    lines[0].replace_range(..1, "1");
    lines.extend(figures.iter().chain(&figures).cloned());
    lines.push(String::new());
    lines.extend(rows);
    lines
}

fn figures(job: &Job, now: Time, is_final: bool) -> Vec<String> {
    let time = |time| {
        let [hours, minutes, seconds] = clock_face(time);
        format!("{hours:02} {minutes:02} {seconds:02}")
    };
    let account = &job.account;
    let time_on_7040 = match is_final {
        true => time(now - account.entered),
        false => "INFINAL".to_owned(),
    };
    let totals = [
        ("7040 TIME", time_on_7040),
        ("7090 TIME", time(account.time_on_7090)),
        ("CARDS READ", format!("{:06}", account.cards_read)),
        ("CARDS PUNCHED", format!("{:06}", account.cards_punched)),
        ("LINES PRINTED", format!("{:06}", account.lines_printed)),
        ("TAPES USED", format!("{:06}", account.tapes_used)),
    ];
    let heading = [
        format!("0{}", job.identification),
        format!(" JOB {:03o} ACCOUNTING", job.number),
    ];
    let totals = totals.map(|(what, figure)| format!(" TOTAL {what:<14}{figure:>9}"));
    heading.into_iter().chain(totals).collect()
}
