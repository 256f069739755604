import type { Strings } from '../english.js';
import { registerShipped } from '../registry.js';

/** Spanish. Model-translated. */
export const strings: Strings = {
  prompt: { one: 'Suelta un archivo aquí', other: 'Suelta los archivos aquí' },
  browse: { one: 'Elegir un archivo', other: 'Elegir archivos' },
  browseFolder: 'Elegir una carpeta',
  sizeHint: 'Hasta {size} por archivo',
  list: 'Archivos',
  total: 'Progreso total',
  amount: '{loaded} de {total}',
  timeLeft: 'Tiempo restante: {time}',

  queued: 'En cola',
  preparing: 'Preparando',
  sending: 'Subiendo',
  stalled: 'Sin avance',
  waiting: 'Esperando al servidor',
  receiving: 'Recibiendo la respuesta',
  paused: 'En pausa',
  offline: 'Sin conexión, esperando a la red',
  retrying: 'Nuevo intento en {time}',
  fileless: 'Vuelve a elegir el archivo para continuar',
  done: 'Subido',
  failed: 'Error',
  cancelled: 'Cancelado',

  downloading: 'Descargando',
  downloaded: 'Descargado',

  summaryReady: { one: '{count} archivo listo', many: '{count} de archivos listos', other: '{count} archivos listos' },
  summaryCount: 'Completados: {done} de {count}',
  summaryDone: {
    one: '{count} archivo subido',
    many: '{count} de archivos subidos',
    other: '{count} archivos subidos',
  },
  summaryDownloaded: {
    one: '{count} archivo descargado',
    many: '{count} de archivos descargados',
    other: '{count} archivos descargados',
  },
  summaryFailed: {
    one: '{count} archivo con error',
    many: '{count} de archivos con error',
    other: '{count} archivos con error',
  },
  rejected: {
    one: 'No se añadió {count} archivo',
    many: 'No se añadieron {count} de archivos',
    other: 'No se añadieron {count} archivos',
  },

  announceStart: {
    one: 'Subiendo {count} archivo',
    many: 'Subiendo {count} de archivos',
    other: 'Subiendo {count} archivos',
  },
  announceDownload: {
    one: 'Descargando {count} archivo',
    many: 'Descargando {count} de archivos',
    other: 'Descargando {count} archivos',
  },
  formRequired: 'Añade un archivo.',
  formFailed: 'No se subió {name}. Vuelve a intentarlo o quítalo.',
  formHeld: 'El formulario se enviará cuando termine la subida.',

  start: 'Subir',
  startDownload: 'Descargar',
  pause: 'Pausar',
  resume: 'Reanudar',
  cancel: 'Cancelar',
  retry: 'Reintentar',
  remove: 'Quitar',
  clear: 'Limpiar',
  dismiss: 'Cerrar',
  actionOnFile: '{action} {name}',

  errorType: 'No se admite este tipo de archivo. Usa {accept}.',
  errorInvalid: 'No se admite este archivo.',
  errorTooLarge: 'Demasiado grande. El límite es de {size}.',
  errorTooSmall: 'Demasiado pequeño. El mínimo es de {size}.',
  errorTooMany: {
    one: 'Demasiados archivos. Solo se admite uno.',
    many: 'Demasiados archivos. El límite es de {count}.',
    other: 'Demasiados archivos. El límite es de {count}.',
  },
  errorUnreadable: 'No se puede leer el archivo. Puede que se haya modificado, movido o eliminado.',
  errorProducer: 'No se pudieron generar los datos: {detail}',
  errorChecksum: 'El archivo se dañó de camino al servidor.',
  errorWrite: 'No se pudo guardar el archivo: {detail}',
  errorDownload: 'La conexión falló antes de recibir el archivo completo.',
  errorChanged: 'El archivo ha cambiado en el servidor desde que empezó la descarga.',
  errorNetwork:
    'La conexión falló. Si la red funciona, puede que el archivo supere el límite del servidor o que el servidor no admita este sitio (CORS).',
  errorTimeout: 'El servidor no respondió a tiempo.',
  errorStalled: 'La conexión dejó de responder.',
  errorLost: 'El servidor ya no tiene la parte enviada.',
  errorOtherTab: 'Otra pestaña está subiendo este archivo.',
  errorProtocol: 'El servidor no sigue el protocolo: {detail}',
  errorRefusedSize: 'Demasiado grande para el servidor. {detail}',
  errorHttp: 'El servidor respondió con el error {status}.',
  errorOwn: '{detail}',
  errorRefused: 'El servidor no aceptó el archivo.',
  errorRedirected: 'El servidor respondió con una página web. Puede que sea necesario volver a iniciar sesión.',
  errorConfig: 'Configuración incorrecta: {detail}',
};

registerShipped('es', strings);
