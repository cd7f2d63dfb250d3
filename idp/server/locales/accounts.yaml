back_to_login:
  en: Back to sign-in
  es: Volver al inicio de sesión
back_to_account:
  en: Back to your account
  es: Volver a tu cuenta
field.optional:
  en: "(optional)"
  es: "(opcional)"
field.name:
  en: Name
  es: Nombre
field.first_surname:
  en: First surname
  es: Primer apellido
field.second_surname:
  en: Second surname
  es: Segundo apellido
field.tax_id:
  en: Tax id
  es: Identificación fiscal
field.locale:
  en: Language of mail
  es: Idioma del correo
field.current_password:
  en: Current password
  es: Contraseña actual
field.new_password:
  en: New password
  es: Contraseña nueva
field.new_email:
  en: New email
  es: Correo nuevo
field.confirmation:
  en: Type your email to confirm
  es: Escribe tu correo para confirmar
field.password_hint:
  en: At least {count} characters. A few unrelated words work well.
  es: Al menos {count} caracteres. Varias palabras sin relación funcionan bien.

login.again:
  en: Sign in again to confirm that it is you.
  es: Vuelve a iniciar sesión para confirmar que eres tú.
login.forgot:
  en: Forgot your password?
  es: ¿Olvidaste tu contraseña?
login.magic_link:
  en: Get a link by mail instead
  es: Recibir un enlace por correo
login.register:
  en: Create an account
  es: Crear una cuenta
login.resend:
  en: Resend the verification link
  es: Reenviar el enlace de verificación

ask.signup.title:
  en: Create an account
  es: Crear una cuenta
ask.signup.text:
  en: We will mail you a link to confirm your address.
  es: Te enviaremos un enlace para confirmar tu dirección.
ask.signup.invite_only:
  en: Registration is by invitation. Use the address that was invited.
  es: El registro es por invitación. Usa la dirección que fue invitada.
ask.signup.waitlist:
  en: Confirm your address to join the waitlist. We will mail you when you are in.
  es: Confirma tu dirección para entrar en la lista de espera. Te escribiremos cuando tengas acceso.
ask.signup.submit:
  en: Create account
  es: Crear cuenta
ask.verification.title:
  en: Resend the verification link
  es: Reenviar el enlace de verificación
ask.verification.text:
  en: The new link replaces any earlier one.
  es: El enlace nuevo sustituye a los anteriores.
ask.verification.submit:
  en: Send the link
  es: Enviar el enlace
ask.password_reset.title:
  en: Reset your password
  es: Restablecer la contraseña
ask.password_reset.text:
  en: We will mail you a link to choose a new one.
  es: Te enviaremos un enlace para elegir una nueva.
ask.password_reset.submit:
  en: Send the link
  es: Enviar el enlace
ask.magic_link.title:
  en: Sign in with a link
  es: Iniciar sesión con un enlace
ask.magic_link.text:
  en: We will mail you a link that works once, for 10 minutes.
  es: Te enviaremos un enlace de un solo uso, válido durante 10 minutos.
ask.magic_link.submit:
  en: Send the link
  es: Enviar el enlace
mail_sent.title:
  en: Check your mail
  es: Revisa tu correo
mail_sent.text:
  en: If the address can be used for this, a message is on its way. It may land among your spam.
  es: Si la dirección sirve para esto, el mensaje está en camino. Puede que llegue al correo no deseado.
mail_sent.again:
  en: Send it again
  es: Enviarlo de nuevo

link.verification.title:
  en: Confirm your email
  es: Confirma tu correo
link.verification.text:
  en: One more step, and your account is ready.
  es: Un paso más y tu cuenta estará lista.
link.verification.elsewhere:
  en: Enter the password that you chose, or a new one. It will be the password of this account.
  es: Escribe la contraseña que elegiste, o una nueva. Será la contraseña de esta cuenta.
link.verification.submit:
  en: Confirm and continue
  es: Confirmar y continuar
link.invitation.title:
  en: Accept your invitation
  es: Acepta tu invitación
link.invitation.text:
  en: Choose a password for your new account.
  es: Elige una contraseña para tu nueva cuenta.
link.invitation.submit:
  en: Create account
  es: Crear cuenta
link.password_reset.title:
  en: Choose a new password
  es: Elige una contraseña nueva
link.password_reset.text:
  en: This signs you out everywhere else.
  es: Se cerrarán todas tus demás sesiones.
link.password_reset.submit:
  en: Save password
  es: Guardar la contraseña
link.magic_link.title:
  en: Sign in
  es: Iniciar sesión
link.magic_link.text:
  en: Continue only if this address is yours.
  es: Continúa solo si esta dirección es tuya.
link.magic_link.submit:
  en: Continue
  es: Continuar
link.email_change.title:
  en: Confirm your new email
  es: Confirma tu correo nuevo
link.email_change.text:
  en: From now on you will sign in with this address.
  es: A partir de ahora iniciarás sesión con esta dirección.
link.email_change.submit:
  en: Confirm
  es: Confirmar
link_expired.title:
  en: This link has expired
  es: Este enlace ha caducado
link_expired.text:
  en: It is too old, has been used, or was replaced by a newer one.
  es: Es demasiado antiguo, ya se usó o lo sustituyó uno más reciente.
waitlisted.title:
  en: You are on the waitlist
  es: Estás en la lista de espera
waitlisted.text:
  en: Your address is confirmed. We will mail you when you are in.
  es: Tu dirección está confirmada. Te escribiremos cuando tengas acceso.

legal.name.terms:
  en: Terms of service
  es: Condiciones del servicio
legal.name.privacy:
  en: Privacy notice
  es: Aviso de privacidad
legal.version:
  en: Version {version}
  es: Versión {version}
legal.unpublished:
  en: The operator of this service has not published this document.
  es: El responsable de este servicio no ha publicado este documento.
legal.by_continuing:
  en: By continuing you accept the documents linked at the foot of this page.
  es: Al continuar aceptas los documentos enlazados al pie de esta página.
legal.outstanding:
  en: "Please read and accept:"
  es: "Por favor, lee y acepta:"
legal.accept:
  en: I accept
  es: Acepto

me.title:
  en: Your account
  es: Tu cuenta
me.saved:
  en: Your change is saved.
  es: El cambio se ha guardado.
me.section.profile:
  en: Profile
  es: Perfil
me.section.factors:
  en: Passkeys and second factors
  es: Llaves de acceso y segundos factores
me.section.identities:
  en: Linked identities
  es: Identidades vinculadas
me.section.sessions:
  en: Sessions
  es: Sesiones
me.section.devices:
  en: Devices
  es: Dispositivos
me.section.workspaces:
  en: Workspaces
  es: Espacios de trabajo
me.section.data:
  en: Your data
  es: Tus datos
me.added:
  en: Added {date}
  es: "Alta: {date}"
me.changed:
  en: Changed {date}
  es: "Último cambio: {date}"
me.last_used:
  en: Last used {date}
  es: "Último uso: {date}"
me.no_password:
  en: You have none.
  es: No tienes ninguna.
me.no_workspaces:
  en: You belong to no workspace.
  es: No perteneces a ningún espacio de trabajo.
me.codes_left:
  en: "{count} left"
  es: Quedan {count}
me.renew_codes:
  en: Replace codes
  es: Sustituir los códigos
me.remove:
  en: Remove
  es: Quitar
me.revoke:
  en: Revoke
  es: Revocar
me.unlink:
  en: Unlink
  es: Desvincular
me.this_session:
  en: This one
  es: Esta
me.unknown_browser:
  en: Unknown application
  es: Aplicación desconocida
me.role.owner:
  en: Owner
  es: Propietario
me.role.admin:
  en: Admin
  es: Administrador
me.role.member:
  en: Member
  es: Miembro
me.role.accountant:
  en: Accountant
  es: Contable
me.role.agency_read:
  en: Reads through an agency
  es: Lectura mediante una agencia
me.role.agency_manage:
  en: Manages through an agency
  es: Gestión mediante una agencia
me.profile.title:
  en: Edit profile
  es: Editar el perfil
me.profile.text:
  en: Applications that you allow can see your name.
  es: Las aplicaciones que autorices pueden ver tu nombre.
me.profile.submit:
  en: Save
  es: Guardar
me.password.title:
  en: Change password
  es: Cambiar la contraseña
me.password.text:
  en: This signs you out everywhere else.
  es: Se cerrarán todas tus demás sesiones.
me.password.submit:
  en: Save password
  es: Guardar la contraseña
me.password_due.title:
  en: Time for a new password
  es: Es hora de cambiar la contraseña
me.password_due.text:
  en: You have had your password for a long time. Please choose a new one.
  es: Llevas mucho tiempo con la misma contraseña. Elige una nueva.
me.password_due.submit:
  en: Save password
  es: Guardar la contraseña
me.password_due.later:
  en: Not now
  es: Ahora no
me.email.title:
  en: Change email
  es: Cambiar el correo
me.email.text:
  en: Nothing changes until you open the link that we mail to the new address.
  es: Nada cambia hasta que abras el enlace que enviaremos a la dirección nueva.
me.email.submit:
  en: Send the link
  es: Enviar el enlace
me.export.text:
  en: A copy of what is held about you, as JSON.
  es: Una copia de los datos que guardamos sobre ti, en JSON.
me.export.submit:
  en: Download
  es: Descargar
me.delete.title:
  en: Delete account
  es: Eliminar la cuenta
me.delete.summary:
  en: Removes your personal data for good.
  es: Elimina tus datos personales para siempre.
me.delete.text:
  en: Your personal data is removed and all your sessions end at once. This cannot be undone.
  es: Tus datos personales se eliminan y todas tus sesiones se cierran de inmediato. No se puede deshacer.
me.delete.submit:
  en: Delete my account
  es: Eliminar mi cuenta
me.deleted.title:
  en: Your account is deleted
  es: Tu cuenta se ha eliminado
me.deleted.text:
  en: Your personal data has been removed.
  es: Tus datos personales se han eliminado.
me.invited:
  en: You are invited
  es: Tienes una invitación
me.accept:
  en: Accept
  es: Aceptar
me.approve:
  en: Approve
  es: Aprobar
me.decline:
  en: Decline
  es: Rechazar
me.section.grants:
  en: Agencies
  es: Agencias
me.grant.asks_read:
  en: Asks to read {workspace}
  es: Pide leer {workspace}
me.grant.asks_manage:
  en: Asks to manage {workspace}
  es: Pide gestionar {workspace}
me.grant.has_read:
  en: Can read {workspace}
  es: Puede leer {workspace}
me.grant.has_manage:
  en: Can manage {workspace}
  es: Puede gestionar {workspace}
