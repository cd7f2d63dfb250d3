### What Keystead says to users, in Spanish.

## Every page

continue = Continuar
signed_in_as = Sesión iniciada como { $email }
field-email = Correo electrónico
field-password = Contraseña

login-title = Iniciar sesión
login-lead = Usa tu cuenta para continuar.
login-submit = Iniciar sesión
home-title = Has iniciado sesión

problem-reference = Referencia: { $id }
problem-not_found-title = Página no encontrada
problem-not_found-text = No hay nada en esta dirección. Revisa el enlace que te trajo aquí.
problem-bad_request-title = No se puede completar la solicitud
problem-bad_request-text = La aplicación que te envió aquí no está bien configurada. Su administrador necesitará esto:
problem-expired-title = Este enlace ha caducado
problem-expired-text = Es demasiado antiguo o ya se usó. Vuelve a la aplicación y empieza de nuevo.
problem-provider_off-title = Tu proveedor de acceso se ha desactivado
problem-provider_off-text = Vuelve a la aplicación e inicia sesión de otra forma, o pide acceso a tu administrador.
problem-stale_form-title = Este formulario ha caducado
problem-stale_form-text = Vuelve atrás, recarga la página e inténtalo de nuevo. Este sitio necesita cookies.
problem-fault-title = Algo ha fallado
problem-fault-text = Inténtalo de nuevo en un momento.
problem-not_admin-title = No tienes permisos de administración aquí
problem-not_admin-text = Esta página es para quienes la administran. Pídeselo a alguno, o inicia sesión con otra cuenta.
home-console = Consola de administración

problem-other_user-title = Esta página era de otra cuenta
problem-other_user-text = Se ha usado otra cuenta en este navegador desde que se abrió la página, así que no se ha hecho nada. Vuelve atrás, recarga la página y comprueba de quién es la cuenta que muestra.

## Accounts

back_to_login = Volver al inicio de sesión
back_to_account = Volver a tu cuenta
field-optional = (opcional)
field-name = Nombre
field-first_surname = Primer apellido
field-second_surname = Segundo apellido
field-tax_id = Identificación fiscal
field-locale = Idioma del correo
field-current_password = Contraseña actual
field-new_password = Contraseña nueva
field-new_email = Correo nuevo
field-confirmation = Escribe tu correo para confirmar
field-password_hint =
    { $count ->
        [one] Al menos { $count } carácter. Varias palabras sin relación funcionan bien.
       *[other] Al menos { $count } caracteres. Varias palabras sin relación funcionan bien.
    }

login-again = Vuelve a iniciar sesión para confirmar que eres tú.
login-forgot = ¿Olvidaste tu contraseña?
login-magic_link = Recibir un enlace por correo
login-register = Crear una cuenta
login-resend = Reenviar el enlace de verificación

ask-signup-title = Crear una cuenta
ask-signup-text = Te enviaremos un enlace para confirmar tu dirección.
ask-signup-invite_only = El registro es por invitación. Usa la dirección que fue invitada.
ask-signup-waitlist = Confirma tu dirección para entrar en la lista de espera. Te escribiremos cuando tengas acceso.
ask-signup-submit = Crear cuenta
ask-verification-title = Reenviar el enlace de verificación
ask-verification-text = El enlace nuevo sustituye a los anteriores.
ask-verification-submit = Enviar el enlace
ask-password_reset-title = Restablecer la contraseña
ask-password_reset-text = Te enviaremos un enlace para elegir una nueva.
ask-password_reset-submit = Enviar el enlace
ask-magic_link-title = Iniciar sesión con un enlace
ask-magic_link-text = Te enviaremos un enlace de un solo uso, válido durante 10 minutos.
ask-magic_link-submit = Enviar el enlace
mail_sent-title = Revisa tu correo
mail_sent-text = Si la dirección sirve para esto, el mensaje está en camino. Puede que llegue al correo no deseado.
mail_sent-again = Enviarlo de nuevo

link-verification-title = Confirma tu correo
link-verification-text = Un paso más y tu cuenta estará lista.
link-verification-elsewhere = Escribe la contraseña que elegiste, o una nueva. Será la contraseña de esta cuenta.
link-verification-submit = Confirmar y continuar
link-invitation-title = Acepta tu invitación
link-invitation-text = Elige una contraseña para tu nueva cuenta.
link-invitation-submit = Crear cuenta
link-password_reset-title = Elige una contraseña nueva
link-password_reset-text = Se cerrarán todas tus demás sesiones.
link-password_reset-submit = Guardar la contraseña
link-magic_link-title = Iniciar sesión
link-magic_link-text = Continúa solo si esta dirección es tuya.
link-magic_link-submit = Continuar
link-email_change-title = Confirma tu correo nuevo
link-email_change-text = A partir de ahora iniciarás sesión con esta dirección.
link-email_change-submit = Confirmar
link_expired-title = Este enlace ha caducado
link_expired-text = Es demasiado antiguo, ya se usó o lo sustituyó uno más reciente.
waitlisted-title = Estás en la lista de espera
waitlisted-text = Tu dirección está confirmada. Te escribiremos cuando tengas acceso.

legal-name-terms = Condiciones del servicio
legal-name-privacy = Aviso de privacidad
legal-version = Versión { $version }
legal-unpublished = El responsable de este servicio no ha publicado este documento.
legal-by_continuing = Al continuar aceptas los documentos enlazados al pie de esta página.
legal-outstanding = Por favor, lee y acepta:
legal-accept = Acepto

me-title = Tu cuenta
me-saved = El cambio se ha guardado.
me-section-profile = Perfil
me-section-factors = Llaves de acceso y segundos factores
me-section-identities = Identidades vinculadas
me-section-sessions = Sesiones
me-section-devices = Dispositivos
me-section-workspaces = Espacios de trabajo
me-section-data = Tus datos
me-added = Alta: { $date }
me-changed = Último cambio: { $date }
me-last_used = Último uso: { $date }
me-no_password = No tienes ninguna.
me-no_workspaces = No perteneces a ningún espacio de trabajo.
me-codes_left =
    { $count ->
        [one] Queda { $count }
       *[other] Quedan { $count }
    }
me-renew_codes = Sustituir los códigos
me-remove = Quitar
me-revoke = Revocar
me-unlink = Desvincular
me-this_session = Esta
me-unknown_browser = Aplicación desconocida
me-role-owner = Propietario
me-role-admin = Administrador
me-role-member = Miembro
me-role-accountant = Contable
me-role-agency_read = Lectura mediante una agencia
me-role-agency_manage = Gestión mediante una agencia
me-profile-title = Editar el perfil
me-profile-text = Las aplicaciones que autorices pueden ver tu nombre.
me-profile-submit = Guardar
me-password-title = Cambiar la contraseña
me-password-text = Se cerrarán todas tus demás sesiones.
me-password-submit = Guardar la contraseña
me-password_due-title = Es hora de cambiar la contraseña
me-password_due-text = Llevas mucho tiempo con la misma contraseña. Elige una nueva.
me-password_due-submit = Guardar la contraseña
me-password_due-later = Ahora no
me-email-title = Cambiar el correo
me-email-text = Nada cambia hasta que abras el enlace que enviaremos a la dirección nueva.
me-email-submit = Enviar el enlace
me-export-text = Una copia de los datos que guardamos sobre ti, en JSON.
me-export-submit = Descargar
me-delete-title = Eliminar la cuenta
me-delete-summary = Elimina tus datos personales para siempre.
me-delete-text = Tus datos personales se eliminan y todas tus sesiones se cierran de inmediato. No se puede deshacer.
me-delete-submit = Eliminar mi cuenta
me-deleted-title = Tu cuenta se ha eliminado
me-deleted-text = Tus datos personales se han eliminado.
me-invited = Tienes una invitación
me-accept = Aceptar
me-approve = Aprobar
me-decline = Rechazar
me-section-grants = Agencias
me-grant-asks_read = Pide leer { $workspace }
me-grant-asks_manage = Pide gestionar { $workspace }
me-grant-has_read = Puede leer { $workspace }
me-grant-has_manage = Puede gestionar { $workspace }

me-workspace_sessions = Estas son las sesiones que iniciaste con el proveedor de este espacio de trabajo. Inicia sesión de otra forma para ver las demás.

## Second factors

field-code = Código
field-label = Nombre de esta llave
field-phone_number = Número de teléfono
mfa-recovery_code = Código de recuperación
mfa-kind-passkey = Llave de acceso
mfa-kind-totp = Aplicación de autenticación
mfa-kind-sms = Mensaje de texto
mfa-kind-recovery_code = Códigos de recuperación
mfa-use-passkey = Usar una llave de acceso
mfa-use-totp = Usar tu aplicación de autenticación
mfa-use-sms = Usar un mensaje de texto
mfa-use-recovery_code = Usar un código de recuperación
mfa-other_method = Elegir otro método
mfa-passkey_failed = No se usó ninguna llave de acceso. Inténtalo de nuevo o elige otro método.

mfa-ask-passkey-title = Confirma que eres tú
mfa-ask-passkey-text = Tu dispositivo te pedirá la huella, la cara o el PIN.
mfa-ask-passkey-submit = Usar una llave de acceso
mfa-ask-totp-title = Escribe tu código
mfa-ask-totp-text = Escribe las seis cifras que muestra tu aplicación de autenticación.
mfa-ask-totp-submit = Continuar
mfa-ask-sms-title = Escribe tu código
mfa-ask-sms-text = Escribe las seis cifras que enviamos a tu teléfono.
mfa-ask-sms-submit = Continuar
mfa-ask-recovery_code-title = Escribe un código de recuperación
mfa-ask-recovery_code-text = Cada uno de los códigos que guardaste sirve una sola vez.
mfa-ask-recovery_code-submit = Continuar
mfa-send-title = Confirma que eres tú
mfa-send-text = Enviaremos un código a tu teléfono.
mfa-send-again = Recibir otro código
mfa-send-submit = Enviar el código
mfa-sms-message = { $code } es tu código de { $brand }. No se lo des a nadie.

mfa-required-title = Configura un segundo factor
mfa-required-text = Lo necesitas para continuar. Elige cómo confirmarás que eres tú.
mfa-add-title = Añadir un factor
mfa-add-text = Con un segundo factor, tu contraseña por sí sola no deja entrar a nadie.
mfa-phone-title = Añade tu teléfono
mfa-phone-text = Escribe el número con su prefijo de país. Le enviaremos un código.
mfa-phone-submit = Enviar el código
mfa-setup-passkey-title = Añadir una llave de acceso
mfa-setup-passkey-text = Confirma que eres tú y también te permite entrar sin contraseña.
mfa-setup-passkey-submit = Crear la llave
mfa-setup-totp-title = Añadir una aplicación de autenticación
mfa-setup-totp-text = Escanea esto con la aplicación y escribe las seis cifras que muestre.
mfa-setup-totp-submit = Activar
mfa-setup-sms-title = Confirma tu teléfono
mfa-setup-sms-text = Escribe las seis cifras que le hemos enviado.
mfa-setup-sms-submit = Activar
mfa-qr_code = Código QR con la clave para tu aplicación de autenticación
mfa-or_type = O escribe esta clave en la aplicación:
mfa-codes-title = Guarda tus códigos de recuperación
mfa-codes-text = Si pierdes tu segundo factor, cada uno de estos lo sustituye una vez. No se volverán a mostrar.
mfa-codes-submit = Ya los he guardado

## Single sign-on

sso-or = o
sso-continue_with = Continuar con { $provider }
sso-use_password = Iniciar sesión con una contraseña

sso-link-title = Conectar { $provider }
sso-link-sign_in_first = Inicia sesión en tu cuenta como de costumbre. Después podrás conectarle { $provider }.
sso-link-confirm = ¿Permites que { $identity } de { $provider } inicie sesión en tu cuenta { $email }?
sso-link-submit = Conectar
sso-link-cancel = Cancelar

sso-unavailable-title = No se puede contactar con tu proveedor de acceso
sso-unavailable-text = Inténtalo de nuevo en un minuto. Si sigue fallando, avisa a tu administrador.
sso-rejected-title = No se completó el inicio de sesión
sso-rejected-text = Vuelve a la aplicación e inténtalo de nuevo. Si sigue fallando, tu administrador necesitará esto:
sso-refused-title = No puedes iniciar sesión de esta forma
sso-refused-text = Pide acceso a tu administrador. Necesitará esto:
sso-no_provider-title = No hay forma de iniciar sesión con esta dirección
sso-no_provider-text = Vuelve atrás y revisa la dirección, elige allí un proveedor o pide acceso a tu administrador.

sso-link-by_mail = Antes de que { $provider } pueda iniciar sesión en tu cuenta, confírmalo con un enlace que enviaremos a la dirección de la cuenta.
sso-link-send = Enviar el enlace
sso-link-mailed-title = Revisa tu correo
sso-link-mailed-text = Abre el enlace en este navegador, antes de 15 minutos.
sso-choose-other_address = Escribiste { $typed }, pero { $provider } respondió por { $identity }.
sso-choose-other_session = Has iniciado sesión como { $current }. { $identity } de { $provider } abre otra cuenta, y al continuar se cierra tu sesión actual.
sso-choose-stay = Seguir como { $email }
sso-choose-switch = Iniciar sesión como { $email }
sso-suspended = Suspendida
sso-suspended-text = No puede iniciar sesión hasta que la confirmes. Si no es tuya, desvincúlala.
sso-suspended-confirm = Confirmar

## OpenID Connect

consent-title = ¿Permitir que { $client } use tu cuenta?
consent-will_be_able_to = Podrá:
consent-allow = Permitir
consent-deny = Denegar
consent-other_scope = Actuar en tu nombre con el permiso «{ $scope }»
consent-client_id = El identificador de la aplicación es { $id }.
consent-destination = Se te enviará a { $host }.

scope-openid = Saber quién eres y tus espacios de trabajo
scope-profile = Ver tu nombre y tu idioma
scope-email = Ver tu correo electrónico
scope-groups = Ver tus roles y grupos
scope-phone = Ver tu número de teléfono
scope-address = Ver tu dirección postal
scope-offline_access = Mantener tu sesión iniciada
scope-keystead--account = Gestionar tu cuenta y tus espacios de trabajo
scope-keystead--admin = Administrar esta plataforma en tu nombre

select_account-title = Elige una cuenta
select_account-lead = para continuar a { $client }
select_account-continue = Continuar como { $email }
select_account-switch = Usar otra cuenta
form_post-title = Volviendo a la aplicación

device-title = Conectar un dispositivo
device-lead = Escribe el código que muestra tu dispositivo o terminal.
device-code = Código
device-confirm = Permítelo solo si lo has iniciado tú y tu dispositivo muestra este código.
device-wrong_code = El código es incorrecto o ha caducado. Revísalo o empieza de nuevo en tu dispositivo.
device-too_many = Demasiados códigos incorrectos. Inténtalo de nuevo en 15 minutos.
device-no_access-title = No puedes usar esta aplicación
device-no_access-text = Tu cuenta no tiene el acceso que necesita.
device-allowed-title = Dispositivo conectado
device-allowed-text = Puedes cerrar esta página y volver a tu dispositivo.
device-denied-title = Dispositivo no conectado
device-denied-text = No ha obtenido acceso. Puedes cerrar esta página.

logout-title = ¿Cerrar sesión?
logout-lead = Se cerrará tu sesión en todas las aplicaciones que abriste con este navegador.
logout-mistake = No volverás a la aplicación porque su solicitud tiene un error:
logout-submit = Cerrar sesión
logout-everywhere = Cerrar sesión en todos los dispositivos
detour-refused = No has iniciado sesión en la aplicación
detour-text = El enlace que has seguido lleva a { $host }. Continúa solo si conoces ese sitio.
detour-go = Ir a { $host }

logout-done-title = Has cerrado sesión
logout-done-text = Puedes cerrar esta página.

logout-workspace = Cerrar todas las sesiones de este espacio de trabajo
logout-workspace_hint = Así se cierran las sesiones que iniciaste con el proveedor de este espacio de trabajo, en cualquier dispositivo. Las que iniciaste de otra forma siguen abiertas.
logout-workspace_done-title = Se han cerrado las sesiones de este espacio de trabajo
logout-workspace_done-text = Se han cerrado todas las sesiones que iniciaste con su proveedor. Las que iniciaste de otra forma siguen abiertas; inicia sesión de otra forma para cerrarlas.
logout-session_over-title = No se ha cerrado la sesión en tus otros dispositivos
logout-session_over-text = La sesión de este navegador ya había terminado, así que no puede cerrar las demás. Inicia sesión y vuelve a elegir esa opción.
logout-sign_in_first = Iniciar sesión para cerrar las demás
logout-everywhere_done-title = Has cerrado sesión en todos los dispositivos
logout-everywhere_done-text = Puedes cerrar esta página.

## Refusals

refused-title = No ha sido posible
refused-text = Inténtalo de nuevo.

refusal-invalid_credentials = El correo o la contraseña no son correctos.
refusal-account_inactive = Esta cuenta no puede iniciar sesión. Contacta con tu administrador.
refusal-email_not_verified = Primero confirma tu dirección con el enlace que te enviamos.
refusal-waitlisted = Estás en la lista de espera. Te escribiremos cuando tengas acceso.
refusal-risk_too_high = Este intento parece inusual. Prueba más tarde, desde un dispositivo que ya hayas usado o con un enlace por correo.
refusal-sso_required = Esta dirección usa el inicio de sesión único. Empieza desde la página de acceso.
refusal-rate_limited =
    { $count ->
        [one] Demasiados intentos. Vuelve a probar en { $count } minuto.
       *[other] Demasiados intentos. Vuelve a probar en { $count } minutos.
    }
refusal-account_locked =
    { $count ->
        [one] Demasiados intentos fallidos. Vuelve a probar en { $count } minuto.
       *[other] Demasiados intentos fallidos. Vuelve a probar en { $count } minutos.
    }
refusal-mfa_required = Hace falta un segundo factor. Responde al desafío para continuar.
refusal-no_usable_factor = Hace falta un segundo factor y no tienes ninguno que sirva aquí. Añade a tu cuenta una aplicación de autenticación o una llave de acceso, o consulta a tu administrador.
refusal-sign_in_expired = Este paso ha tardado demasiado o ya terminó. Empieza de nuevo.
refusal-invalid_code = Ese código no es correcto o ya se usó.
refusal-invalid_passkey = No se aceptó esa llave de acceso. Inténtalo de nuevo o usa otro método.
refusal-factor_unavailable = Ese método no está disponible aquí. Elige otro.
refusal-factor_exists = Ya tienes ese factor, o tienes demasiados. Quita uno primero.
refusal-last_factor = Debes conservar un segundo factor. Añade otro antes de quitar este.
refusal-mail_not_configured = Esto requiere correo y este servicio no está configurado para enviarlo. Contacta con tu administrador.
refusal-domain_not_allowed = Aquí no se pueden usar direcciones de este dominio. Usa la de tu organización.
refusal-disposable_domain = No se admiten direcciones desechables. Indica una que vayas a conservar.
refusal-no_mail_server = Este dominio no recibe correo. Comprueba que está bien escrito.
refusal-captcha_failed = No se superó la comprobación contra robots. Inténtalo de nuevo.
refusal-link_expired = Este enlace es demasiado antiguo, ya se usó o es para otra cosa. Pide uno nuevo.
refusal-recent_login_required = Este cambio requiere una sesión reciente. Vuelve a iniciar sesión.
refusal-session_confined = Iniciaste sesión con el proveedor de un espacio de trabajo, que no puede gestionar la cuenta. Para eso, inicia sesión de otra forma.
refusal-email_taken = Esa dirección ya tiene una cuenta.
refusal-last_owner = Esta cuenta es la única propietaria de un espacio de trabajo o de una agencia. Nombra antes a otro propietario, o ciérralo.
refusal-last_admin = Es el último administrador de la plataforma. Nombra antes a otro.
refusal-last_way_in = Es tu única forma de iniciar sesión, así que debe conservarse.
refusal-wrong_status = El estado de la cuenta no lo permite.
refusal-not_found = Eso no existe o ya no existe.

invalid-missing = Rellena este campo.
invalid-email = No es una dirección de correo. Escríbela como nombre@example.com.
invalid-name = Indica un nombre.
invalid-line = Escribe una sola línea de 200 caracteres como máximo.
invalid-locale = Elige en o es.
invalid-phone_number = Escribe el número con su prefijo de país, como +1 202 555 0142.
invalid-current_password = La contraseña actual no es correcta.
invalid-confirmation = Esa no es la dirección de esta cuenta.

weak_password-too_short =
    { $count ->
        [one] La contraseña necesita al menos { $count } carácter.
       *[other] La contraseña necesita al menos { $count } caracteres.
    }
weak_password-too_long =
    { $count ->
        [one] La contraseña puede tener { $count } carácter como máximo.
       *[other] La contraseña puede tener { $count } caracteres como máximo.
    }
weak_password-too_plain = La contraseña debe combinar { $count } de estos: minúsculas, mayúsculas, cifras, otros caracteres.
weak_password-guessable = Esa contraseña es fácil de adivinar. Prueba con varias palabras sin relación.
weak_password-breached = Esa contraseña ha aparecido en una filtración de datos. Elige otra.

## Mail

mail-greeting = Hola, { $name }:
mail-greeting_anyone = Hola:

mail-verification-subject = Confirma tu correo en { $brand }
mail-verification-text = Confirma esta dirección para terminar de crear tu cuenta. El enlace sirve una vez, durante 24 horas. Si no te has registrado, ignora este mensaje.
mail-verification-action = Confirmar mi correo
mail-already_registered-subject = Ya tienes una cuenta en { $brand }
mail-already_registered-text = Alguien intentó registrarse con esta dirección, que ya tiene cuenta. No se ha cambiado nada. Si fuiste tú, inicia sesión o restablece allí tu contraseña.
mail-already_registered-action = Iniciar sesión
mail-invitation-subject = Tienes una invitación a { $brand }
mail-invitation-text = Te han invitado a abrir una cuenta. La invitación dura 7 días desde que se creó.
mail-invitation-action = Aceptar la invitación
mail-workspace_invitation-subject = Te invitan a unirte a otros en { $brand }
mail-workspace_invitation-text = Te han invitado a unirte a «{ $subject }». Usa esta dirección para tu cuenta.
mail-workspace_invitation-action = Ver la invitación
mail-approved-subject = Tu cuenta de { $brand } está lista
mail-approved-text = Ya tienes acceso y puedes iniciar sesión.
mail-approved-action = Iniciar sesión
mail-magic_link-subject = Tu enlace para entrar en { $brand }
mail-magic_link-text = Este enlace inicia tu sesión. Sirve una vez, durante 10 minutos. Si no lo pediste, ignora este mensaje.
mail-magic_link-action = Iniciar sesión
mail-password_reset-subject = Restablece tu contraseña de { $brand }
mail-password_reset-text = Este enlace te permite elegir una contraseña nueva. Sirve una vez, durante una hora. Si no lo pediste, ignora este mensaje: tu contraseña no cambia.
mail-password_reset-action = Elegir una contraseña nueva
mail-email_change-subject = Confirma tu correo nuevo en { $brand }
mail-email_change-text = Confirma que tu cuenta debe pasar a esta dirección. El enlace sirve una vez, durante 24 horas. Si no lo pediste, ignora este mensaje.
mail-email_change-action = Confirmar mi correo nuevo

mail-email_changed-subject = El correo de tu cuenta de { $brand } ha cambiado
mail-email_changed-text = Tu cuenta usa ahora { $subject }. Si no fuiste tú, contacta de inmediato con tu administrador.
mail-email_changed-action = Revisar tu cuenta
mail-password_changed-subject = Tu contraseña de { $brand } ha cambiado
mail-password_changed-text = Tu contraseña ha cambiado. Si no fuiste tú, restablécela de inmediato y contacta con tu administrador.
mail-password_changed-action = Revisar tu cuenta
mail-factors_changed-subject = Los segundos factores de tu cuenta de { $brand } han cambiado
mail-factors_changed-text = Se añadió o se quitó una llave de acceso, un segundo factor o tus códigos de recuperación. Si no lo esperabas, contacta de inmediato con tu administrador.
mail-factors_changed-action = Revisar tu cuenta

mail-identity_linked-subject = Hay una nueva forma de entrar en tu cuenta de { $brand }
mail-identity_linked-text = «{ $subject }» ya puede iniciar sesión en tu cuenta. Si no fuiste tú, quita el vínculo, restablece tu contraseña y contacta de inmediato con tu administrador.
mail-identity_linked-action = Revisar tu cuenta
mail-identity_confirmation-subject = Confirma una nueva forma de entrar en tu cuenta de { $brand }
mail-identity_confirmation-text = «{ $subject }» pide iniciar sesión en tu cuenta. Si eres tú, abre este enlace antes de 15 minutos, en el navegador en el que empezaste. Si no, ignora este mensaje y no lo reenvíes.
mail-identity_confirmation-action = Continuar
mail-key_made-subject = Se creó una clave con tu cuenta de { $brand }
mail-key_made-text = Una nueva clave de API o un token de acceso personal puede actuar en tu nombre. Si no fuiste tú, restablece tu contraseña, lo que revoca la clave, y contacta de inmediato con tu administrador.
mail-key_made-action = Revisar tu cuenta
mail-service_account_made-subject = Se creó el secreto de una cuenta de servicio con tu cuenta de { $brand }
mail-service_account_made-text = La cuenta de servicio { $subject } tiene un secreto nuevo, creado en tu nombre. Si no fuiste tú, haz que se revoque la cuenta de servicio y restablece tu contraseña de inmediato. Restablecerla no basta para revocarla.
mail-service_account_made-action = Revisar tu cuenta
mail-device_registered-subject = Se añadió un dispositivo a tu cuenta de { $brand }
mail-device_registered-text = Se registró un dispositivo nuevo a tu nombre. Si no fuiste tú, revócalo, restablece tu contraseña y contacta de inmediato con tu administrador.
mail-device_registered-action = Revisar tu cuenta
