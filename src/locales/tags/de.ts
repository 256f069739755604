import type { Strings } from '../english.js';
import { registerShipped } from '../registry.js';

/** German. Model-translated. */
export const strings: Strings = {
  prompt: { one: 'Datei hier ablegen', other: 'Dateien hier ablegen' },
  browse: { one: 'Datei auswählen', other: 'Dateien auswählen' },
  browseFolder: 'Ordner auswählen',
  sizeHint: 'Jeweils bis zu {size}',
  list: 'Dateien',
  total: 'Gesamtfortschritt',
  amount: '{loaded} von {total}',
  timeLeft: 'noch {time}',

  queued: 'In der Warteschlange',
  preparing: 'Wird vorbereitet',
  sending: 'Wird hochgeladen',
  stalled: 'Stockt',
  waiting: 'Warten auf den Server',
  receiving: 'Antwort wird empfangen',
  paused: 'Pausiert',
  offline: 'Offline, warten auf Verbindung',
  retrying: 'Neuer Versuch in {time}',
  fileless: 'Datei erneut auswählen, um fortzufahren',
  done: 'Hochgeladen',
  failed: 'Fehlgeschlagen',
  cancelled: 'Abgebrochen',

  downloading: 'Wird heruntergeladen',
  downloaded: 'Heruntergeladen',

  summaryReady: { one: '{count} Datei bereit', other: '{count} Dateien bereit' },
  summaryCount: '{done} von {count} fertig',
  summaryDone: { one: '{count} Datei hochgeladen', other: '{count} Dateien hochgeladen' },
  summaryDownloaded: { one: '{count} Datei heruntergeladen', other: '{count} Dateien heruntergeladen' },
  summaryFailed: { one: '{count} Datei fehlgeschlagen', other: '{count} Dateien fehlgeschlagen' },
  rejected: { one: '{count} Datei wurde nicht hinzugefügt', other: '{count} Dateien wurden nicht hinzugefügt' },

  announceStart: { one: '{count} Datei wird hochgeladen', other: '{count} Dateien werden hochgeladen' },
  announceDownload: { one: '{count} Datei wird heruntergeladen', other: '{count} Dateien werden heruntergeladen' },
  formRequired: 'Bitte fügen Sie eine Datei hinzu.',
  formFailed: '{name} wurde nicht hochgeladen. Versuchen Sie es erneut oder entfernen Sie die Datei.',
  formHeld: 'Das Formular wird gesendet, sobald der Upload fertig ist.',

  start: 'Hochladen',
  startDownload: 'Herunterladen',
  pause: 'Pausieren',
  resume: 'Fortsetzen',
  cancel: 'Abbrechen',
  retry: 'Wiederholen',
  remove: 'Entfernen',
  clear: 'Leeren',
  dismiss: 'Schließen',
  actionOnFile: '{action}: {name}',

  errorType: 'Dieser Dateityp ist nicht erlaubt. Verwenden Sie {accept}.',
  errorInvalid: 'Diese Datei ist nicht erlaubt.',
  errorTooLarge: 'Zu groß. Erlaubt sind höchstens {size}.',
  errorTooSmall: 'Zu klein. Die Mindestgröße ist {size}.',
  errorTooMany: {
    one: 'Zu viele Dateien. Nur eine ist erlaubt.',
    other: 'Zu viele Dateien. Erlaubt sind höchstens {count}.',
  },
  errorUnreadable: 'Die Datei ist nicht lesbar. Sie wurde möglicherweise geändert, verschoben oder gelöscht.',
  errorProducer: 'Die Daten konnten nicht erzeugt werden: {detail}',
  errorChecksum: 'Die Datei wurde auf dem Weg zum Server beschädigt.',
  errorWrite: 'Die Datei konnte nicht gespeichert werden: {detail}',
  errorDownload: 'Die Verbindung brach ab, bevor die ganze Datei angekommen war.',
  errorChanged: 'Die Datei wurde seit Beginn des Downloads auf dem Server geändert.',
  errorNetwork:
    'Die Verbindung ist fehlgeschlagen. Falls das Netzwerk funktioniert, ist die Datei vielleicht zu groß für den Server, oder er lässt diese Website nicht zu (CORS).',
  errorTimeout: 'Der Server hat nicht rechtzeitig geantwortet.',
  errorStalled: 'Die Verbindung reagiert nicht mehr.',
  errorLost: 'Der Server hat den bereits gesendeten Teil nicht mehr.',
  errorOtherTab: 'Ein anderer Tab lädt diese Datei gerade hoch.',
  errorProtocol: 'Der Server hält sich nicht an das Protokoll: {detail}',
  errorRefusedSize: 'Zu groß für den Server. {detail}',
  errorHttp: 'Der Server hat mit Fehler {status} geantwortet.',
  errorOwn: '{detail}',
  errorRefused: 'Der Server hat die Datei nicht angenommen.',
  errorRedirected:
    'Der Server hat eine Webseite gesendet, statt die Datei anzunehmen. Möglicherweise müssen Sie sich erneut anmelden.',
  errorConfig: 'Nicht richtig eingerichtet: {detail}',
};

registerShipped('de', strings);
