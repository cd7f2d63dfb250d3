use std::sync::LazyLock;

use super::Admission::{Denied, NeedsSecondFactor, OutOfReach};
use super::Refusal::{ConsentRequired, Declined, LoginRequired, NotAdmitted, SecondFactorRequired, WrongUser};
use super::Step::{AskConsent, Refuse, Register, SelectAccount, SignIn};
use super::*;

type Case = Facts<'static, &'static str>;
type Expected = Step<&'static str>;

const CODE: Expected = Step::IssueCode { records_consent: false };
const CODE_WITH_CONSENT: Expected = Step::IssueCode { records_consent: true };
const ANY_FACTOR: Expected = Step::StepUp { need: Need::Any, or_sign_in: false };
const STRONG_FACTOR: Expected = Step::StepUp { need: Need::Strong, or_sign_in: false };

static PASSWORD: LazyLock<Vec<String>> = LazyLock::new(|| vec!["pwd".into()]);
static SMS: LazyLock<Vec<String>> = LazyLock::new(|| ["pwd", "sms", "mfa"].map(Into::into).into());
static TOTP: LazyLock<Vec<String>> = LazyLock::new(|| ["pwd", "otp", "mfa"].map(Into::into).into());

/// Seconds after the request came.
fn at(seconds: i64) -> Timestamp {
    Timestamp::UNIX_EPOCH + TimeDelta::days(1) + TimeDelta::seconds(seconds)
}

/// A plain request, which finds Ada signed in with a password since 100 seconds.
fn ada() -> Case {
    let request = Request {
        prompts: &[],
        signup_hint: false,
        max_age: None,
        subject: None,
        second_factor: SecondFactor::Indifferent,
        has_admin_scope: false,
        received_at: at(0),
        found_authenticated_at: Some(at(-100)),
        asked: None,
    };
    let user = SignedIn {
        user_id: "ada",
        amr: &PASSWORD,
        authenticated_at: at(-100),
        is_confined: false,
        admission: Admission::Admitted,
        has_factor: false,
        has_consent: true,
    };
    Facts { request, user: Some(user), answer: None }
}

fn nobody() -> Case {
    Facts { user: None, ..ada() }
}

impl Case {
    fn request(mut self, change: impl FnOnce(&mut Request<'static>)) -> Self {
        change(&mut self.request);
        self
    }

    fn user(mut self, change: impl FnOnce(&mut SignedIn<'static, &'static str>)) -> Self {
        change(self.user.as_mut().unwrap());
        self
    }

    fn prompt(self, prompts: &'static [Prompt]) -> Self {
        self.request(|it| it.prompts = prompts)
    }

    fn silent(self) -> Self {
        self.prompt(&[Prompt::None])
    }

    fn signed_in_at(self, seconds: i64) -> Self {
        self.user(|it| it.authenticated_at = at(seconds))
    }

    fn answered(self, asked: &'static str, answer: Answer) -> Self {
        Self { answer: Some(answer), ..self.request(|it| it.asked = Some(asked)) }
    }
}

#[track_caller]
fn check<const N: usize>(table: [(Case, Expected); N]) {
    for (facts, step) in table {
        assert_eq!(decide(facts.clone()), step, "{facts:#?}");
    }
}

#[test]
fn a_visitor_signs_in_or_registers() {
    check([
        (nobody(), SignIn),
        (nobody().prompt(&[Prompt::Create]), Register),
        (nobody().request(|it| it.signup_hint = true), Register),
        (nobody().silent(), Refuse(LoginRequired)),
        (nobody().answered("ada", Answer::Allow), SignIn),
        (ada().request(|it| it.signup_hint = true), CODE),
    ]);
}

#[test]
fn a_sign_in_must_be_as_recent_as_the_request_asks() {
    let within = |seconds| ada().request(|it| it.max_age = Some(seconds));
    let again = || ada().prompt(&[Prompt::Login]);
    check([
        (ada(), CODE),
        (within(101), CODE),
        (within(100), SignIn),
        (within(100).silent(), Refuse(LoginRequired)),
        (within(0).signed_in_at(5), CODE),
        (again(), SignIn),
        (again().signed_in_at(5), CODE),
        // A replica whose clock is behind timed the sign-in.
        (again().signed_in_at(-59), CODE),
        (again().signed_in_at(-60), SignIn),
        // The request found this very sign-in.
        (again().signed_in_at(-1).request(|it| it.found_authenticated_at = Some(at(-1))), SignIn),
        (ada().prompt(&[Prompt::Create]), Register),
        (ada().prompt(&[Prompt::Create]).signed_in_at(5), CODE),
    ]);
}

#[test]
fn only_the_user_whom_the_request_names_gets_a_code() {
    let naming = |subject| ada().request(|it| it.subject = Some(subject));
    check([
        (naming("ada"), CODE),
        (naming("bob"), SignIn),
        (naming("bob").silent(), Refuse(LoginRequired)),
        (naming("bob").signed_in_at(5), Refuse(WrongUser)),
        (naming("bob").answered("ada", Answer::Allow), SignIn),
    ]);
}

#[test]
fn the_account_is_chosen_once() {
    let choosing = || ada().prompt(&[Prompt::SelectAccount]);
    check([
        (choosing(), SelectAccount),
        (choosing().signed_in_at(5), CODE),
        (choosing().answered("ada", Answer::Continue), CODE),
        (choosing().answered("ada", Answer::Switch), SignIn),
        (choosing().answered("bob", Answer::Continue), SelectAccount),
    ]);
}

#[test]
fn a_confined_session_may_sign_in_once_more_before_it_is_refused() {
    let far = || ada().user(|it| it.admission = OutOfReach("far"));
    let confined = |case: Case| case.user(|it| it.is_confined = true);
    let weak = || confined(ada()).user(|it| it.admission = NeedsSecondFactor);
    check([
        (far(), Refuse(NotAdmitted("far"))),
        (far().answered("ada", Answer::Allow), Refuse(NotAdmitted("far"))),
        (confined(far()), SignIn),
        (confined(far()).silent(), Refuse(LoginRequired)),
        (confined(far()).signed_in_at(5), Refuse(NotAdmitted("far"))),
        (confined(ada()).user(|it| it.admission = Denied("no")), Refuse(NotAdmitted("no"))),
        (weak(), Step::StepUp { need: Need::Any, or_sign_in: true }),
        (weak().signed_in_at(5), ANY_FACTOR),
    ]);
}

#[test]
fn a_second_factor_is_asked_where_it_is_required_or_wanted_and_set_up() {
    let essential = || ada().request(|it| it.second_factor = SecondFactor::Essential);
    let preferred = || ada().request(|it| it.second_factor = SecondFactor::Preferred);
    let admin = || ada().request(|it| it.has_admin_scope = true);
    let enrolled = |case: Case| case.user(|it| it.has_factor = true);
    check([
        (enrolled(ada()), CODE),
        (ada().user(|it| it.admission = NeedsSecondFactor), ANY_FACTOR),
        (essential(), ANY_FACTOR),
        (essential().answered("ada", Answer::Allow), ANY_FACTOR),
        (essential().silent(), Refuse(SecondFactorRequired)),
        (essential().user(|it| it.amr = &SMS), CODE),
        (preferred(), CODE),
        (enrolled(preferred()), ANY_FACTOR),
        (enrolled(preferred()).silent(), CODE),
        (admin(), CODE),
        (enrolled(admin()), STRONG_FACTOR),
        (admin().user(|it| it.amr = &SMS), STRONG_FACTOR),
        (admin().user(|it| it.amr = &TOTP), CODE),
    ]);
    for (case, matters) in [(ada(), false), (essential(), false), (preferred(), true), (admin(), true)] {
        assert_eq!(case.request.depends_on_factors(&PASSWORD), matters, "{case:#?}");
    }
}

#[test]
fn consent_counts_only_from_the_user_who_was_asked() {
    let new = || ada().user(|it| it.has_consent = false);
    check([
        (new(), AskConsent),
        (new().silent(), Refuse(ConsentRequired)),
        (new().answered("ada", Answer::Allow), CODE_WITH_CONSENT),
        (new().answered("ada", Answer::Deny), Refuse(Declined)),
        (new().answered("ada", Answer::Continue), AskConsent),
        (new().answered("bob", Answer::Allow), AskConsent),
        (new().answered("bob", Answer::Deny), AskConsent),
        (Facts { answer: Some(Answer::Allow), ..new() }, AskConsent),
        (ada().prompt(&[Prompt::Consent]), AskConsent),
        (ada().prompt(&[Prompt::Consent]).answered("ada", Answer::Allow), CODE_WITH_CONSENT),
    ]);
}
