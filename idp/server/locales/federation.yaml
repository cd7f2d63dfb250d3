sso.or:
  en: or
  es: o
sso.continue_with:
  en: Continue with {provider}
  es: Continuar con {provider}
sso.use_password:
  en: Sign in with a password instead
  es: Iniciar sesión con una contraseña

sso.link.title:
  en: Connect {provider}
  es: Conectar {provider}
sso.link.sign_in_first:
  en: Sign in to your account the way you usually do. You can then connect {provider} to it.
  es: Inicia sesión en tu cuenta como de costumbre. Después podrás conectarle {provider}.
sso.link.confirm:
  en: Allow {identity} at {provider} to sign in to your account {email}?
  es: ¿Permites que {identity} de {provider} inicie sesión en tu cuenta {email}?
sso.link.submit:
  en: Connect
  es: Conectar
sso.link.cancel:
  en: Cancel
  es: Cancelar

sso.unavailable.title:
  en: Your sign-in provider cannot be reached
  es: No se puede contactar con tu proveedor de acceso
sso.unavailable.text:
  en: Try again in a minute. If it still fails, tell your administrator.
  es: Inténtalo de nuevo en un minuto. Si sigue fallando, avisa a tu administrador.
sso.rejected.title:
  en: The sign-in was not completed
  es: No se completó el inicio de sesión
sso.rejected.text:
  en: "Go back to the application and try again. If it still fails, your administrator will need this:"
  es: "Vuelve a la aplicación e inténtalo de nuevo. Si sigue fallando, tu administrador necesitará esto:"
sso.refused.title:
  en: You cannot sign in this way
  es: No puedes iniciar sesión de esta forma
sso.refused.text:
  en: "Ask your administrator for access. They will need this:"
  es: "Pide acceso a tu administrador. Necesitará esto:"
sso.no_provider.title:
  en: There is no way to sign in with this address
  es: No hay forma de iniciar sesión con esta dirección
sso.no_provider.text:
  en: Go back and check the address, choose a provider there, or ask your administrator for access.
  es: Vuelve atrás y revisa la dirección, elige allí un proveedor o pide acceso a tu administrador.
