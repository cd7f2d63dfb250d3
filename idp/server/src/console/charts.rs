//! The geometry of the console's two drawings, which are SVG made on the server.

use chrono::TimeDelta;
use keystead_core::clock::Timestamp;

use crate::admin::keys::SigningKeys;
use crate::admin::moment;
use crate::admin::overview::SignInCount;

const RIGHT: i64 = 890;
const BARS_LEFT: i64 = 50;
const BARS_BASE: i64 = 180;
const BARS_HEIGHT: i64 = 168;
const TIMELINE_LEFT: i64 = 110;
const ROW: i64 = 34;
/// So that one failure among thousands of sign-ins, or a day among months, still shows.
const THINNEST: i64 = 3;

pub struct Shape {
    pub class: String,
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
    pub title: String,
}

pub struct Label {
    pub x: i64,
    pub y: i64,
    pub text: String,
}

pub struct Bars {
    pub succeeded: i64,
    pub failed: i64,
    pub shapes: Vec<Shape>,
    pub levels: Vec<Label>,
    pub times: Vec<Label>,
}

impl Bars {
    /// `format` writes a step's time under its bar.
    pub fn new(counts: &[SignInCount], format: &str) -> Self {
        let highest = counts.iter().map(|count| count.succeeded + count.failed).max().unwrap_or(0);
        let units = (0..15).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)));
        let unit = units.into_iter().find(|unit| unit * 4 >= highest).unwrap_or(highest);
        let scale = |count: i64| if count == 0 { 0 } else { (count * BARS_HEIGHT / (unit * 4)).max(THINNEST) };
        let pitch = (RIGHT - BARS_LEFT) / counts.len().max(1) as i64;
        let (mut shapes, mut times) = (Vec::new(), Vec::new());
        for (count, index) in counts.iter().zip(0..) {
            let (x, mut y) = (BARS_LEFT + index * pitch, BARS_BASE);
            let title = format!("From {}: {} signed in, {} failed", moment(count.from), count.succeeded, count.failed);
            for (class, height) in [("succeeded", scale(count.succeeded)), ("failed", scale(count.failed))] {
                y -= height;
                shapes.push(Shape { class: class.into(), x: x + 4, y, width: pitch - 8, height, title: title.clone() });
            }
            if index % 3 == 2 {
                times.push(Label { x: x + pitch / 2, y: BARS_BASE + 20, text: count.from.format(format).to_string() });
            }
        }
        let level = |n: i64| Label { x: BARS_LEFT, y: BARS_BASE - n * BARS_HEIGHT / 4, text: (n * unit).to_string() };
        Self {
            succeeded: counts.iter().map(|count| count.succeeded).sum(),
            failed: counts.iter().map(|count| count.failed).sum(),
            levels: (0..=4).map(level).collect(),
            shapes,
            times,
        }
    }
}

pub struct Timeline {
    pub algorithm: String,
    pub height: i64,
    pub now: i64,
    pub shapes: Vec<Shape>,
    pub keys: Vec<Label>,
    pub times: Vec<Label>,
}

impl Timeline {
    /// Times that the operator has not fixed yet are drawn as expected, and what lies ahead is paler.
    pub fn new(ring: &SigningKeys, now: Timestamp) -> Self {
        let switch = ring.next_rotation.map(|due| due.max(now));
        let start = ring.keys.iter().map(|key| key.published_at).fold(now, Timestamp::min);
        let last = ring.keys.iter().filter_map(|key| key.expires_at).chain(switch).fold(now, Timestamp::max);
        let length = (last - start).max(TimeDelta::minutes(10));
        let (start, span) = (start - length / 25, length * 5 / 4);
        let (end, width) = (start + span, RIGHT - TIMELINE_LEFT);
        let x = |time: Timestamp| TIMELINE_LEFT + (time - start).num_seconds() * width / span.num_seconds();
        let (mut shapes, mut keys) = (Vec::new(), Vec::new());
        for (key, row) in ring.keys.iter().zip(1..) {
            let is_next = ring.keys.iter().all(|other| other.phase != "standby" || other.signs_from.is_none());
            let from = key.signs_from.or(switch.filter(|_| is_next)).unwrap_or(end);
            let until = key.signs_until.or(switch.filter(|_| key.phase == "signing")).unwrap_or(end);
            let phases = [key.published_at, from, until, key.expires_at.unwrap_or(end)];
            for (phase, times) in ["standby", "signing", "retiring"].into_iter().zip(phases.windows(2)) {
                let parts = [(times[0], times[1].min(now), ""), (times[0].max(now), times[1], " ahead")];
                shapes.extend(parts.into_iter().filter(|(from, until, _)| from < until).map(|(from, until, when)| {
                    Shape {
                        class: format!("{phase}{when}"),
                        x: x(from),
                        y: row * ROW - 6,
                        width: (x(until) - x(from)).max(THINNEST),
                        height: 20,
                        title: format!("{phase} from {}", moment(times[0])),
                    }
                }));
            }
            keys.push(Label { x: 0, y: row * ROW + 8, text: key.kid.chars().take(10).collect() });
        }
        let height = (ring.keys.len() as i64 + 1) * ROW + 20;
        let format = if span > TimeDelta::days(5) { "%Y-%m-%d" } else { "%b %-d, %H:%M" };
        let times = [1, 3, 5, 7, 9].map(|tenth| start + span * tenth / 10);
        let times = times.map(|time| Label { x: x(time), y: height - 6, text: time.format(format).to_string() });
        Self { algorithm: ring.algorithm.clone(), height, now: x(now), shapes, keys, times: times.into() }
    }
}
