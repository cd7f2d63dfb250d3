refused.title:
  en: That did not work
  es: No ha sido posible
refused.text:
  en: Please try again.
  es: Inténtalo de nuevo.

refusal.invalid_credentials:
  en: The email or password is wrong.
  es: El correo o la contraseña no son correctos.
refusal.account_inactive:
  en: This account cannot sign in. Contact your administrator.
  es: Esta cuenta no puede iniciar sesión. Contacta con tu administrador.
refusal.email_not_verified:
  en: Confirm your address first, with the link that we mailed you.
  es: Primero confirma tu dirección con el enlace que te enviamos.
refusal.waitlisted:
  en: You are on the waitlist. We will mail you when you are in.
  es: Estás en la lista de espera. Te escribiremos cuando tengas acceso.
refusal.risk_too_high:
  en: This attempt looks unusual. Try later, from a device that you have used before, or with a link by mail.
  es: Este intento parece inusual. Prueba más tarde, desde un dispositivo que ya hayas usado o con un enlace por correo.
refusal.sso_required:
  en: This address signs in through single sign-on. Start from the login page.
  es: Esta dirección usa el inicio de sesión único. Empieza desde la página de acceso.
refusal.rate_limited:
  en: Too many attempts. Try again in {count} min.
  es: Demasiados intentos. Vuelve a probar en {count} min.
refusal.account_locked:
  en: Too many wrong attempts. Try again in {count} min.
  es: Demasiados intentos fallidos. Vuelve a probar en {count} min.
refusal.mfa_required:
  en: This needs a second factor. Answer the challenge to go on.
  es: Hace falta un segundo factor. Responde al desafío para continuar.
refusal.no_usable_factor:
  en: This needs a second factor, and you have none that will do here. Add an authenticator app or a passkey to your account, or ask your administrator.
  es: Hace falta un segundo factor y no tienes ninguno que sirva aquí. Añade a tu cuenta una aplicación de autenticación o una llave de acceso, o consulta a tu administrador.
refusal.sign_in_expired:
  en: This step took too long, or is already finished. Start again.
  es: Este paso ha tardado demasiado o ya terminó. Empieza de nuevo.
refusal.invalid_code:
  en: That code is wrong, or has been used.
  es: Ese código no es correcto o ya se usó.
refusal.invalid_passkey:
  en: That passkey was not accepted. Try again, or use another method.
  es: No se aceptó esa llave de acceso. Inténtalo de nuevo o usa otro método.
refusal.factor_unavailable:
  en: That method is not available here. Choose another.
  es: Ese método no está disponible aquí. Elige otro.
refusal.factor_exists:
  en: You have that factor already, or too many. Remove one first.
  es: Ya tienes ese factor, o tienes demasiados. Quita uno primero.
refusal.last_factor:
  en: You must keep a second factor. Add another before you remove this one.
  es: Debes conservar un segundo factor. Añade otro antes de quitar este.
refusal.mail_not_configured:
  en: This needs mail, which this service is not set up to send. Contact your administrator.
  es: Esto requiere correo y este servicio no está configurado para enviarlo. Contacta con tu administrador.
refusal.domain_not_allowed:
  en: Addresses in this domain cannot be used here. Use your organisation's address.
  es: Aquí no se pueden usar direcciones de este dominio. Usa la de tu organización.
refusal.disposable_domain:
  en: Disposable addresses cannot be used. Give one that you will keep.
  es: No se admiten direcciones desechables. Indica una que vayas a conservar.
refusal.no_mail_server:
  en: This domain takes no mail. Check its spelling.
  es: Este dominio no recibe correo. Comprueba que está bien escrito.
refusal.captcha_failed:
  en: The check for robots was not passed. Try again.
  es: No se superó la comprobación contra robots. Inténtalo de nuevo.
refusal.link_expired:
  en: This link is too old, has been used, or is for something else. Ask for a new one.
  es: Este enlace es demasiado antiguo, ya se usó o es para otra cosa. Pide uno nuevo.
refusal.recent_login_required:
  en: This change needs a recent sign-in. Sign in again first.
  es: Este cambio requiere una sesión reciente. Vuelve a iniciar sesión.
refusal.session_confined:
  en: You signed in through one workspace's provider, which cannot manage the account itself. Sign in another way for that.
  es: Iniciaste sesión con el proveedor de un espacio de trabajo, que no puede gestionar la cuenta. Para eso, inicia sesión de otra forma.
refusal.email_taken:
  en: That address has an account already.
  es: Esa dirección ya tiene una cuenta.
refusal.last_owner:
  en: This account is the only owner of a workspace or an agency. Make someone else an owner first, or close it.
  es: Esta cuenta es la única propietaria de un espacio de trabajo o de una agencia. Nombra antes a otro propietario, o ciérralo.
refusal.last_admin:
  en: This is the last platform admin. Make someone else an admin first.
  es: Es el último administrador de la plataforma. Nombra antes a otro.
refusal.last_way_in:
  en: That is your only way to sign in, so it must stay.
  es: Es tu única forma de iniciar sesión, así que debe conservarse.
refusal.wrong_status:
  en: The account's status does not allow that.
  es: El estado de la cuenta no lo permite.
refusal.not_found:
  en: That does not exist, or no longer does.
  es: Eso no existe o ya no existe.

invalid.missing:
  en: Fill this in.
  es: Rellena este campo.
invalid.email:
  en: This is not an email address. Write it like name@example.com.
  es: No es una dirección de correo. Escríbela como nombre@example.com.
invalid.name:
  en: Give a name.
  es: Indica un nombre.
invalid.line:
  en: Write one line of at most 200 characters.
  es: Escribe una sola línea de 200 caracteres como máximo.
invalid.locale:
  en: Choose en or es.
  es: Elige en o es.
invalid.phone_number:
  en: Write the number with its country code, like +1 202 555 0142.
  es: Escribe el número con su prefijo de país, como +1 202 555 0142.
invalid.current_password:
  en: The current password is wrong.
  es: La contraseña actual no es correcta.
invalid.confirmation:
  en: That is not the address of this account.
  es: Esa no es la dirección de esta cuenta.

weak_password.too_short:
  en: The password needs at least {count} characters.
  es: La contraseña necesita al menos {count} caracteres.
weak_password.too_long:
  en: The password may have at most {count} characters.
  es: La contraseña puede tener {count} caracteres como máximo.
weak_password.too_plain:
  en: "The password must mix {count} of these: lower case, upper case, digits, other characters."
  es: "La contraseña debe combinar {count} de estos: minúsculas, mayúsculas, cifras, otros caracteres."
weak_password.guessable:
  en: That password is easy to guess. Try a few unrelated words.
  es: Esa contraseña es fácil de adivinar. Prueba con varias palabras sin relación.
weak_password.breached:
  en: That password has appeared in a data breach. Choose another.
  es: Esa contraseña ha aparecido en una filtración de datos. Elige otra.
