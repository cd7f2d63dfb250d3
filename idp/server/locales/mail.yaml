mail.greeting:
  en: Hello {name},
  es: "Hola, {name}:"
mail.greeting_anyone:
  en: Hello,
  es: "Hola:"

mail.verification.subject:
  en: Confirm your email for {brand}
  es: Confirma tu correo en {brand}
mail.verification.text:
  en: Confirm this address to finish creating your account. The link works once, for 24 hours. If you did not register, ignore this message.
  es: Confirma esta dirección para terminar de crear tu cuenta. El enlace sirve una vez, durante 24 horas. Si no te has registrado, ignora este mensaje.
mail.verification.action:
  en: Confirm my email
  es: Confirmar mi correo
mail.already_registered.subject:
  en: You already have a {brand} account
  es: Ya tienes una cuenta en {brand}
mail.already_registered.text:
  en: Someone tried to register with this address, which has an account already. Nothing was changed. If it was you, sign in, or reset your password there.
  es: Alguien intentó registrarse con esta dirección, que ya tiene cuenta. No se ha cambiado nada. Si fuiste tú, inicia sesión o restablece allí tu contraseña.
mail.already_registered.action:
  en: Sign in
  es: Iniciar sesión
mail.invitation.subject:
  en: You are invited to {brand}
  es: Tienes una invitación a {brand}
mail.invitation.text:
  en: You are invited to open an account. The invitation lasts 7 days from when it was made.
  es: Te han invitado a abrir una cuenta. La invitación dura 7 días desde que se creó.
mail.invitation.action:
  en: Accept the invitation
  es: Aceptar la invitación
mail.workspace_invitation.subject:
  en: You are invited to join others on {brand}
  es: Te invitan a unirte a otros en {brand}
mail.workspace_invitation.text:
  en: You are invited to join “{subject}”. Use this address for your account.
  es: Te han invitado a unirte a «{subject}». Usa esta dirección para tu cuenta.
mail.workspace_invitation.action:
  en: See the invitation
  es: Ver la invitación
mail.approved.subject:
  en: Your {brand} account is ready
  es: Tu cuenta de {brand} está lista
mail.approved.text:
  en: You have been let in, and can sign in now.
  es: Ya tienes acceso y puedes iniciar sesión.
mail.approved.action:
  en: Sign in
  es: Iniciar sesión
mail.magic_link.subject:
  en: Your link to sign in to {brand}
  es: Tu enlace para entrar en {brand}
mail.magic_link.text:
  en: This link signs you in. It works once, for 10 minutes. If you did not ask for it, ignore this message.
  es: Este enlace inicia tu sesión. Sirve una vez, durante 10 minutos. Si no lo pediste, ignora este mensaje.
mail.magic_link.action:
  en: Sign in
  es: Iniciar sesión
mail.password_reset.subject:
  en: Reset your {brand} password
  es: Restablece tu contraseña de {brand}
mail.password_reset.text:
  en: "This link lets you choose a new password. It works once, for an hour. If you did not ask for it, ignore this message: your password stays as it is."
  es: "Este enlace te permite elegir una contraseña nueva. Sirve una vez, durante una hora. Si no lo pediste, ignora este mensaje: tu contraseña no cambia."
mail.password_reset.action:
  en: Choose a new password
  es: Elegir una contraseña nueva
mail.email_change.subject:
  en: Confirm your new email for {brand}
  es: Confirma tu correo nuevo en {brand}
mail.email_change.text:
  en: Confirm that your account should move to this address. The link works once, for 24 hours. If you did not ask for it, ignore this message.
  es: Confirma que tu cuenta debe pasar a esta dirección. El enlace sirve una vez, durante 24 horas. Si no lo pediste, ignora este mensaje.
mail.email_change.action:
  en: Confirm my new email
  es: Confirmar mi correo nuevo

mail.email_changed.subject:
  en: The email of your {brand} account was changed
  es: El correo de tu cuenta de {brand} ha cambiado
mail.email_changed.text:
  en: Your account now uses {subject}. If that was not you, contact your administrator at once.
  es: Tu cuenta usa ahora {subject}. Si no fuiste tú, contacta de inmediato con tu administrador.
mail.email_changed.action:
  en: Review your account
  es: Revisar tu cuenta
mail.password_changed.subject:
  en: Your {brand} password was changed
  es: Tu contraseña de {brand} ha cambiado
mail.password_changed.text:
  en: Your password was changed. If that was not you, reset it at once and contact your administrator.
  es: Tu contraseña ha cambiado. Si no fuiste tú, restablécela de inmediato y contacta con tu administrador.
mail.password_changed.action:
  en: Review your account
  es: Revisar tu cuenta
mail.factors_changed.subject:
  en: The second factors of your {brand} account were changed
  es: Los segundos factores de tu cuenta de {brand} han cambiado
mail.factors_changed.text:
  en: A passkey, a second factor or your recovery codes were added or removed. If you did not expect that, contact your administrator at once.
  es: Se añadió o se quitó una llave de acceso, un segundo factor o tus códigos de recuperación. Si no lo esperabas, contacta de inmediato con tu administrador.
mail.factors_changed.action:
  en: Review your account
  es: Revisar tu cuenta
