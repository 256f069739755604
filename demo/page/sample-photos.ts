interface Scene {
  name: string;
  /** The sky's top and bottom, and the nearest hill. */
  hues: [number, number, number];
}

const SCENES: Scene[] = [
  { name: 'Harbour at dawn.jpg', hues: [265, 30, 250] },
  { name: 'Highland trail.jpg', hues: [210, 185, 145] },
  { name: 'Dunes.jpg', hues: [200, 45, 22] },
  { name: 'Northern lights over the fjord, second night.jpg', hues: [235, 160, 215] },
];
const WIDTH = 1200;
const HEIGHT = 900;
const HILLS = 4;

function paint({ hues: [top, bottom, land] }: Scene): Promise<Blob> {
  const canvas = new OffscreenCanvas(WIDTH, HEIGHT);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  const sky = context.createLinearGradient(0, 0, 0, HEIGHT * 0.6);
  sky.addColorStop(0, `hsl(${top} 65% 52%)`);
  sky.addColorStop(1, `hsl(${bottom} 95% 78%)`);
  context.fillStyle = sky;
  context.fillRect(0, 0, WIDTH, HEIGHT);
  context.fillStyle = '#fff8e0';
  context.arc(WIDTH * (0.3 + (land % 40) / 100), HEIGHT * 0.32, 85, 0, 2 * Math.PI);
  context.fill();
  for (let hill = 0; hill < HILLS; hill++) {
    context.beginPath();
    context.moveTo(0, HEIGHT);
    for (let x = 0; x <= WIDTH; x += 10) {
      context.lineTo(x, HEIGHT * (0.52 + hill * 0.11) + 55 * Math.sin(x / (130 + 45 * hill) + land + 2 * hill));
    }
    context.lineTo(WIDTH, HEIGHT);
    context.fillStyle = `hsl(${land} 45% ${56 - hill * 12}%)`;
    context.fill();
  }
  return canvas.convertToBlob({ type: 'image/jpeg' });
}

/** Painted landscapes. Decoders ignore what follows a JPEG's end, so zeros give each the weight of a real photo. */
export function makeSamplePhotos(): Promise<File[]> {
  return Promise.all(
    SCENES.map(async (scene, index) => {
      const padding = new Uint8Array(6_400_000 + index * 5_300_000);
      return new File([await paint(scene), padding], scene.name, { type: 'image/jpeg' });
    }),
  );
}
