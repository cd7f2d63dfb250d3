### What Keystead says to users, in English.
### The code asks for `login-title` as `login.title`, and for `scope-a--b` as `scope.a:b`.

## Every page

continue = Continue
signed_in_as = Signed in as { $email }
field-email = Email
field-password = Password

login-title = Sign in
login-lead = Use your account to continue.
login-submit = Sign in
home-title = You are signed in

problem-reference = Reference: { $id }
problem-not_found-title = Page not found
problem-not_found-text = There is nothing at this address. Check the link that brought you here.
problem-bad_request-title = This request cannot be completed
problem-bad_request-text = The application that sent you here is not set up correctly. Its administrator will need this:
problem-expired-title = This link has expired
problem-expired-text = It is too old, or has been used. Go back to the application and start again.
problem-provider_off-title = Your sign-in provider has been turned off
problem-provider_off-text = Go back to the application and sign in another way, or ask your administrator for access.
problem-stale_form-title = This form has expired
problem-stale_form-text = Go back, reload the page and try again. Cookies must be allowed for this site.
problem-fault-title = Something went wrong
problem-fault-text = Please try again in a moment.
problem-not_admin-title = You are not an admin here
problem-not_admin-text = This page is for those who administer it. Ask one of them, or sign in with another account.
home-console = Admin console

problem-other_user-title = This page was for another account
problem-other_user-text = A different account has been used in this browser since the page was opened, so nothing was done. Go back and reload the page, then check whose account it shows.

## Accounts

back_to_login = Back to sign-in
back_to_account = Back to your account
field-optional = (optional)
field-name = Name
field-first_surname = First surname
field-second_surname = Second surname
field-tax_id = Tax id
field-locale = Language of mail
field-current_password = Current password
field-new_password = New password
field-new_email = New email
field-confirmation = Type your email to confirm
field-password_hint =
    { $count ->
        [one] At least { $count } character. A few unrelated words work well.
       *[other] At least { $count } characters. A few unrelated words work well.
    }

login-again = Sign in again to confirm that it is you.
login-forgot = Forgot your password?
login-magic_link = Get a link by mail instead
login-register = Create an account
login-resend = Resend the verification link

ask-signup-title = Create an account
ask-signup-text = We will mail you a link to confirm your address.
ask-signup-invite_only = Registration is by invitation. Use the address that was invited.
ask-signup-waitlist = Confirm your address to join the waitlist. We will mail you when you are in.
ask-signup-submit = Create account
ask-verification-title = Resend the verification link
ask-verification-text = The new link replaces any earlier one.
ask-verification-submit = Send the link
ask-password_reset-title = Reset your password
ask-password_reset-text = We will mail you a link to choose a new one.
ask-password_reset-submit = Send the link
ask-magic_link-title = Sign in with a link
ask-magic_link-text = We will mail you a link that works once, for 10 minutes.
ask-magic_link-submit = Send the link
mail_sent-title = Check your mail
mail_sent-text = If the address can be used for this, a message is on its way. It may land among your spam.
mail_sent-again = Send it again

link-verification-title = Confirm your email
link-verification-text = One more step, and your account is ready.
link-verification-elsewhere = Enter the password that you chose, or a new one. It will be the password of this account.
link-verification-submit = Confirm and continue
link-invitation-title = Accept your invitation
link-invitation-text = Choose a password for your new account.
link-invitation-submit = Create account
link-password_reset-title = Choose a new password
link-password_reset-text = This signs you out everywhere else.
link-password_reset-submit = Save password
link-magic_link-title = Sign in
link-magic_link-text = Continue only if this address is yours.
link-magic_link-submit = Continue
link-email_change-title = Confirm your new email
link-email_change-text = From now on you will sign in with this address.
link-email_change-submit = Confirm
link_expired-title = This link has expired
link_expired-text = It is too old, has been used, or was replaced by a newer one.
waitlisted-title = You are on the waitlist
waitlisted-text = Your address is confirmed. We will mail you when you are in.

legal-name-terms = Terms of service
legal-name-privacy = Privacy notice
legal-version = Version { $version }
legal-unpublished = The operator of this service has not published this document.
legal-by_continuing = By continuing you accept the documents linked at the foot of this page.
legal-outstanding = Please read and accept:
legal-accept = I accept

me-title = Your account
me-saved = Your change is saved.
me-section-profile = Profile
me-section-factors = Passkeys and second factors
me-section-identities = Linked identities
me-section-sessions = Sessions
me-section-devices = Devices
me-section-workspaces = Workspaces
me-section-data = Your data
me-added = Added { $date }
me-changed = Changed { $date }
me-last_used = Last used { $date }
me-no_password = You have none.
me-no_workspaces = You belong to no workspace.
me-codes_left = { $count } left
me-renew_codes = Replace codes
me-remove = Remove
me-revoke = Revoke
me-unlink = Unlink
me-this_session = This one
me-unknown_browser = Unknown application
me-role-owner = Owner
me-role-admin = Admin
me-role-member = Member
me-role-accountant = Accountant
me-role-agency_read = Reads through an agency
me-role-agency_manage = Manages through an agency
me-profile-title = Edit profile
me-profile-text = Applications that you allow can see your name.
me-profile-submit = Save
me-password-title = Change password
me-password-text = This signs you out everywhere else.
me-password-submit = Save password
me-password_due-title = Time for a new password
me-password_due-text = You have had your password for a long time. Please choose a new one.
me-password_due-submit = Save password
me-password_due-later = Not now
me-email-title = Change email
me-email-text = Nothing changes until you open the link that we mail to the new address.
me-email-submit = Send the link
me-export-text = A copy of what is held about you, as JSON.
me-export-submit = Download
me-delete-title = Delete account
me-delete-summary = Removes your personal data for good.
me-delete-text = Your personal data is removed and all your sessions end at once. This cannot be undone.
me-delete-submit = Delete my account
me-deleted-title = Your account is deleted
me-deleted-text = Your personal data has been removed.
me-invited = You are invited
me-accept = Accept
me-approve = Approve
me-decline = Decline
me-section-grants = Agencies
me-grant-asks_read = Asks to read { $workspace }
me-grant-asks_manage = Asks to manage { $workspace }
me-grant-has_read = Can read { $workspace }
me-grant-has_manage = Can manage { $workspace }

me-workspace_sessions = These are the sessions that you began through this workspace's provider. Sign in another way to see any others.

## Second factors

field-code = Code
field-label = Name for this passkey
field-phone_number = Phone number
mfa-recovery_code = Recovery code
mfa-kind-passkey = Passkey
mfa-kind-totp = Authenticator app
mfa-kind-sms = Text message
mfa-kind-recovery_code = Recovery codes
mfa-use-passkey = Use a passkey
mfa-use-totp = Use your authenticator app
mfa-use-sms = Use a text message
mfa-use-recovery_code = Use a recovery code
mfa-other_method = Choose another method
mfa-passkey_failed = No passkey was used. Try again, or choose another method.

mfa-ask-passkey-title = Confirm that it is you
mfa-ask-passkey-text = Your device will ask for your fingerprint, face or PIN.
mfa-ask-passkey-submit = Use a passkey
mfa-ask-totp-title = Enter your code
mfa-ask-totp-text = Type the six digits that your authenticator app shows.
mfa-ask-totp-submit = Continue
mfa-ask-sms-title = Enter your code
mfa-ask-sms-text = Type the six digits that we sent to your phone.
mfa-ask-sms-submit = Continue
mfa-ask-recovery_code-title = Enter a recovery code
mfa-ask-recovery_code-text = Each of the codes that you saved works once.
mfa-ask-recovery_code-submit = Continue
mfa-send-title = Confirm that it is you
mfa-send-text = We will send a code to your phone.
mfa-send-again = Get another code
mfa-send-submit = Send the code
mfa-sms-message = { $code } is your { $brand } code. Give it to nobody.

mfa-required-title = Set up a second factor
mfa-required-text = You need one to go on. Choose how you will confirm that it is you.
mfa-add-title = Add a factor
mfa-add-text = With a second factor, your password alone lets nobody in.
mfa-phone-title = Add your phone
mfa-phone-text = Write the number with its country code. We will send it a code.
mfa-phone-submit = Send the code
mfa-setup-passkey-title = Add a passkey
mfa-setup-passkey-text = It confirms that it is you, and can also sign you in without a password.
mfa-setup-passkey-submit = Create the passkey
mfa-setup-totp-title = Add an authenticator app
mfa-setup-totp-text = Scan this with the app, then type the six digits that it shows.
mfa-setup-totp-submit = Turn on
mfa-setup-sms-title = Confirm your phone
mfa-setup-sms-text = Type the six digits that we sent to it.
mfa-setup-sms-submit = Turn on
mfa-qr_code = QR code with the key for your authenticator app
mfa-or_type = Or type this key into the app:
mfa-codes-title = Save your recovery codes
mfa-codes-text = If you lose your second factor, each of these stands in for it once. They are not shown again.
mfa-codes-submit = I have saved them

## Single sign-on

sso-or = or
sso-continue_with = Continue with { $provider }
sso-use_password = Sign in with a password instead

sso-link-title = Connect { $provider }
sso-link-sign_in_first = Sign in to your account the way you usually do. You can then connect { $provider } to it.
sso-link-confirm = Allow { $identity } at { $provider } to sign in to your account { $email }?
sso-link-submit = Connect
sso-link-cancel = Cancel

sso-unavailable-title = Your sign-in provider cannot be reached
sso-unavailable-text = Try again in a minute. If it still fails, tell your administrator.
sso-rejected-title = The sign-in was not completed
sso-rejected-text = Go back to the application and try again. If it still fails, your administrator will need this:
sso-refused-title = You cannot sign in this way
sso-refused-text = Ask your administrator for access. They will need this:
sso-no_provider-title = There is no way to sign in with this address
sso-no_provider-text = Go back and check the address, choose a provider there, or ask your administrator for access.

sso-link-by_mail = Before { $provider } can sign in to your account, confirm it with a link that we send to the account's address.
sso-link-send = Send the link
sso-link-mailed-title = Check your email
sso-link-mailed-text = Open the link in this browser, within 15 minutes.
sso-choose-other_address = You entered { $typed }, but { $provider } answered for { $identity }.
sso-choose-other_session = You are signed in as { $current }. { $identity } at { $provider } opens a different account, and continuing signs you out of yours.
sso-choose-stay = Stay signed in as { $email }
sso-choose-switch = Sign in as { $email }
sso-suspended = Suspended
sso-suspended-text = It cannot sign in until you confirm it. If it is not yours, unlink it.
sso-suspended-confirm = Confirm

## OpenID Connect

consent-title = Allow { $client } to use your account?
consent-will_be_able_to = It will be able to:
consent-allow = Allow
consent-deny = Deny
consent-other_scope = Act for you with the permission “{ $scope }”
consent-client_id = The application's id is { $id }.
consent-destination = You will be sent to { $host }.

scope-openid = Know who you are, and your workspaces
scope-profile = See your name and language
scope-email = See your email address
scope-groups = See your roles and groups
scope-phone = See your phone number
scope-address = See your postal address
scope-offline_access = Keep you signed in
scope-keystead--account = Manage your account and workspaces
scope-keystead--admin = Administer this platform in your name

select_account-title = Choose an account
select_account-lead = to continue to { $client }
select_account-continue = Continue as { $email }
select_account-switch = Use another account
form_post-title = Returning to the application

device-title = Connect a device
device-lead = Enter the code that your device or terminal shows.
device-code = Code
device-confirm = Allow this only if you started it yourself, and your device shows this code.
device-wrong_code = That code is wrong or has expired. Check it, or start again on your device.
device-too_many = Too many wrong codes. Try again in 15 minutes.
device-no_access-title = You cannot use this application
device-no_access-text = Your account does not have the access that it needs.
device-allowed-title = Device connected
device-allowed-text = You can close this page and go back to your device.
device-denied-title = Device not connected
device-denied-text = It got no access. You can close this page.

logout-title = Sign out?
logout-lead = This signs you out of every application that you opened with this browser.
logout-mistake = You will not be sent back to the application, because its request has a mistake:
logout-submit = Sign out
logout-everywhere = Sign out on all devices
detour-refused = You were not signed in to the application
detour-text = The link that you followed leads on to { $host }. Go on only if you know that site.
detour-go = Go to { $host }

logout-done-title = You are signed out
logout-done-text = You can close this page.

logout-workspace = Sign out of this workspace everywhere
logout-workspace_hint = That ends the sessions that you began through this workspace's provider, on any device. Those that you began another way stay open.
logout-workspace_done-title = This workspace's sessions have ended
logout-workspace_done-text = Every session that you began through its provider has ended. Any that you began another way is still open; sign in another way to end those.
logout-session_over-title = Your other devices were not signed out
logout-session_over-text = This browser's session had already ended, so it cannot end the others. Sign in, then choose that again.
logout-sign_in_first = Sign in to end other sessions
logout-everywhere_done-title = You are signed out on all devices
logout-everywhere_done-text = You can close this page.

## Refusals

refused-title = That did not work
refused-text = Please try again.

refusal-invalid_credentials = The email or password is wrong.
refusal-account_inactive = This account cannot sign in. Contact your administrator.
refusal-email_not_verified = Confirm your address first, with the link that we mailed you.
refusal-waitlisted = You are on the waitlist. We will mail you when you are in.
refusal-risk_too_high = This attempt looks unusual. Try later, from a device that you have used before, or with a link by mail.
refusal-sso_required = This address signs in through single sign-on. Start from the login page.
refusal-rate_limited =
    { $count ->
        [one] Too many attempts. Try again in { $count } minute.
       *[other] Too many attempts. Try again in { $count } minutes.
    }
refusal-account_locked =
    { $count ->
        [one] Too many wrong attempts. Try again in { $count } minute.
       *[other] Too many wrong attempts. Try again in { $count } minutes.
    }
refusal-mfa_required = This needs a second factor. Answer the challenge to go on.
refusal-no_usable_factor = This needs a second factor, and you have none that will do here. Add an authenticator app or a passkey to your account, or ask your administrator.
refusal-sign_in_expired = This step took too long, or is already finished. Start again.
refusal-invalid_code = That code is wrong, or has been used.
refusal-invalid_passkey = That passkey was not accepted. Try again, or use another method.
refusal-factor_unavailable = That method is not available here. Choose another.
refusal-factor_exists = You have that factor already, or too many. Remove one first.
refusal-last_factor = You must keep a second factor. Add another before you remove this one.
refusal-mail_not_configured = This needs mail, which this service is not set up to send. Contact your administrator.
refusal-domain_not_allowed = Addresses in this domain cannot be used here. Use your organisation's address.
refusal-disposable_domain = Disposable addresses cannot be used. Give one that you will keep.
refusal-no_mail_server = This domain takes no mail. Check its spelling.
refusal-captcha_failed = The check for robots was not passed. Try again.
refusal-link_expired = This link is too old, has been used, or is for something else. Ask for a new one.
refusal-recent_login_required = This change needs a recent sign-in. Sign in again first.
refusal-session_confined = You signed in through one workspace's provider, which cannot manage the account itself. Sign in another way for that.
refusal-email_taken = That address has an account already.
refusal-last_owner = This account is the only owner of a workspace or an agency. Make someone else an owner first, or close it.
refusal-last_admin = This is the last platform admin. Make someone else an admin first.
refusal-last_way_in = That is your only way to sign in, so it must stay.
refusal-wrong_status = The account's status does not allow that.
refusal-not_found = That does not exist, or no longer does.

invalid-missing = Fill this in.
invalid-email = This is not an email address. Write it like name@example.com.
invalid-name = Give a name.
invalid-line = Write one line of at most 200 characters.
invalid-locale = Choose en or es.
invalid-phone_number = Write the number with its country code, like +1 202 555 0142.
invalid-current_password = The current password is wrong.
invalid-confirmation = That is not the address of this account.

weak_password-too_short =
    { $count ->
        [one] The password needs at least { $count } character.
       *[other] The password needs at least { $count } characters.
    }
weak_password-too_long =
    { $count ->
        [one] The password may have at most { $count } character.
       *[other] The password may have at most { $count } characters.
    }
weak_password-too_plain = The password must mix { $count } of these: lower case, upper case, digits, other characters.
weak_password-guessable = That password is easy to guess. Try a few unrelated words.
weak_password-breached = That password has appeared in a data breach. Choose another.

## Mail

mail-greeting = Hello { $name },
mail-greeting_anyone = Hello,

mail-verification-subject = Confirm your email for { $brand }
mail-verification-text = Confirm this address to finish creating your account. The link works once, for 24 hours. If you did not register, ignore this message.
mail-verification-action = Confirm my email
mail-already_registered-subject = You already have a { $brand } account
mail-already_registered-text = Someone tried to register with this address, which has an account already. Nothing was changed. If it was you, sign in, or reset your password there.
mail-already_registered-action = Sign in
mail-invitation-subject = You are invited to { $brand }
mail-invitation-text = You are invited to open an account. The invitation lasts 7 days from when it was made.
mail-invitation-action = Accept the invitation
mail-workspace_invitation-subject = You are invited to join others on { $brand }
mail-workspace_invitation-text = You are invited to join “{ $subject }”. Use this address for your account.
mail-workspace_invitation-action = See the invitation
mail-approved-subject = Your { $brand } account is ready
mail-approved-text = You have been let in, and can sign in now.
mail-approved-action = Sign in
mail-magic_link-subject = Your link to sign in to { $brand }
mail-magic_link-text = This link signs you in. It works once, for 10 minutes. If you did not ask for it, ignore this message.
mail-magic_link-action = Sign in
mail-password_reset-subject = Reset your { $brand } password
mail-password_reset-text = This link lets you choose a new password. It works once, for an hour. If you did not ask for it, ignore this message: your password stays as it is.
mail-password_reset-action = Choose a new password
mail-email_change-subject = Confirm your new email for { $brand }
mail-email_change-text = Confirm that your account should move to this address. The link works once, for 24 hours. If you did not ask for it, ignore this message.
mail-email_change-action = Confirm my new email

mail-email_changed-subject = The email of your { $brand } account was changed
mail-email_changed-text = Your account now uses { $subject }. If that was not you, contact your administrator at once.
mail-email_changed-action = Review your account
mail-password_changed-subject = Your { $brand } password was changed
mail-password_changed-text = Your password was changed. If that was not you, reset it at once and contact your administrator.
mail-password_changed-action = Review your account
mail-factors_changed-subject = The second factors of your { $brand } account were changed
mail-factors_changed-text = A passkey, a second factor or your recovery codes were added or removed. If you did not expect that, contact your administrator at once.
mail-factors_changed-action = Review your account

mail-identity_linked-subject = There is a new way to sign in to your { $brand } account
mail-identity_linked-text = “{ $subject }” can now sign in to your account. If that was not you, unlink it, reset your password and contact your administrator at once.
mail-identity_linked-action = Review your account
mail-identity_confirmation-subject = Confirm a new way to sign in to your { $brand } account
mail-identity_confirmation-text = “{ $subject }” asks to sign in to your account. If that is you, open this link within 15 minutes, in the browser in which you began. Otherwise ignore this message, and do not pass it on.
mail-identity_confirmation-action = Continue
mail-key_made-subject = A key was made with your { $brand } account
mail-key_made-text = A new API key or personal access token can act in your name. If that was not you, reset your password, which revokes it, and contact your administrator at once.
mail-key_made-action = Review your account
mail-service_account_made-subject = A service account's secret was made with your { $brand } account
mail-service_account_made-text = The service account { $subject } has a new secret, made in your name. If that was not you, have the service account revoked and reset your password at once. A reset alone does not revoke it.
mail-service_account_made-action = Review your account
mail-device_registered-subject = A device was added to your { $brand } account
mail-device_registered-text = A new device was registered in your name. If that was not you, revoke it, reset your password and contact your administrator at once.
mail-device_registered-action = Review your account
