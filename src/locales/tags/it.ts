import type { Strings } from '../english.js';
import { registerShipped } from '../registry.js';

/** Italian. Model-translated. */
export const strings: Strings = {
  prompt: { one: 'Trascina qui un file', other: 'Trascina qui i file' },
  browse: { one: 'Scegli un file', other: 'Scegli i file' },
  browseFolder: 'Scegli una cartella',
  sizeHint: 'Fino a {size} per file',
  list: 'File',
  total: 'Avanzamento totale',
  amount: '{loaded} di {total}',
  timeLeft: 'Ancora {time}',

  queued: 'In coda',
  preparing: 'Preparazione',
  sending: 'Caricamento',
  stalled: 'Bloccato',
  waiting: 'In attesa del server',
  receiving: 'Ricezione della risposta',
  paused: 'In pausa',
  offline: 'Offline, in attesa di connessione',
  retrying: 'Nuovo tentativo tra {time}',
  fileless: 'Scegli di nuovo il file per continuare',
  done: 'Caricato',
  failed: 'Non riuscito',
  cancelled: 'Annullato',

  downloading: 'Download in corso',
  downloaded: 'Scaricato',

  summaryReady: { one: '{count} file pronto', many: '{count} di file pronti', other: '{count} file pronti' },
  summaryCount: 'Completati: {done} di {count}',
  summaryDone: { one: '{count} file caricato', many: '{count} di file caricati', other: '{count} file caricati' },
  summaryDownloaded: {
    one: '{count} file scaricato',
    many: '{count} di file scaricati',
    other: '{count} file scaricati',
  },
  summaryFailed: {
    one: '{count} file con errore',
    many: '{count} di file con errori',
    other: '{count} file con errori',
  },
  rejected: {
    one: '{count} file non è stato aggiunto',
    many: '{count} di file non sono stati aggiunti',
    other: '{count} file non sono stati aggiunti',
  },

  announceStart: {
    one: 'Caricamento di {count} file',
    many: 'Caricamento di {count} di file',
    other: 'Caricamento di {count} file',
  },
  announceDownload: {
    one: 'Download di {count} file',
    many: 'Download di {count} di file',
    other: 'Download di {count} file',
  },
  formRequired: 'Aggiungi un file.',
  formFailed: '{name} non è stato caricato. Riprova o rimuovilo.',
  formHeld: 'Il modulo verrà inviato al termine del caricamento.',

  start: 'Carica',
  startDownload: 'Scarica',
  pause: 'Sospendi',
  resume: 'Riprendi',
  cancel: 'Annulla',
  retry: 'Riprova',
  remove: 'Rimuovi',
  clear: 'Svuota',
  dismiss: 'Chiudi',
  actionOnFile: '{action} {name}',

  errorType: 'Questo tipo di file non è accettato. Usa {accept}.',
  errorInvalid: 'Questo file non è accettato.',
  errorTooLarge: 'Troppo grande. Il limite è {size}.',
  errorTooSmall: 'Troppo piccolo. Il minimo è {size}.',
  errorTooMany: {
    one: 'Troppi file. Ne è consentito solo uno.',
    many: 'Troppi file. Il limite è {count}.',
    other: 'Troppi file. Il limite è {count}.',
  },
  errorUnreadable: 'Impossibile leggere il file. Potrebbe essere stato modificato, spostato o eliminato.',
  errorProducer: 'Impossibile generare i dati: {detail}',
  errorChecksum: 'Il file si è danneggiato durante l’invio al server.',
  errorWrite: 'Impossibile salvare il file: {detail}',
  errorDownload: 'La connessione si è interrotta prima che arrivasse l’intero file.',
  errorChanged: 'Il file è cambiato sul server dopo l’inizio del download.',
  errorNetwork:
    'Connessione non riuscita. Se la rete funziona, il file potrebbe superare il limite del server, oppure il server potrebbe non consentire questo sito (CORS).',
  errorTimeout: 'Il server non ha risposto in tempo.',
  errorStalled: 'La connessione non risponde più.',
  errorLost: 'Il server non ha più la parte già inviata.',
  errorOtherTab: 'Un’altra scheda sta caricando questo file.',
  errorProtocol: 'Il server non rispetta il protocollo: {detail}',
  errorRefusedSize: 'Troppo grande per il server. {detail}',
  errorHttp: 'Il server ha risposto con l’errore {status}.',
  errorOwn: '{detail}',
  errorRefused: 'Il server non ha accettato il file.',
  errorRedirected: 'Il server ha risposto con una pagina web. Potrebbe essere necessario accedere di nuovo.',
  errorConfig: 'Configurazione errata: {detail}',
};

registerShipped('it', strings);
