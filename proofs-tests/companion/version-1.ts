/** A link of format version 1, made with Python's zlib, and what it means. Neither may ever change. */
export const version1 = {
  link: '#v1:eJxtUFtqAzEMvIoQ-bAhpKTJV8_QG3SX4t1VNiZ-4QdNCYHesFeq7GybfuTDRjNImtFc0PqpGEr4Am8XdMoSV2j0EFX8xDVgpnOulLg1gpiNH5QBQefgY4YOv786lKB3zyD424zepQw7KWUdHyKpU_Da5SbRX9dwl7FKuwcanQNeZZf1i5cOF6k_B6ugq6qUrf9Q3PjPVNaWUvUlgorKwsq1XhCRUjG5gToHN9O28EXGj8psZsrcLX9lbjho-figfX_tmU1H_-EYb7nm49zEr57kijFMsbcjjSeamDook4g51jIM72k0y1VCxbntxu0ea2CYMgUm9lwG5aiOYSwtush5Vfiqrc7pPZXhyaozXn8ARKCRsw',
  state: {
    modules: [
      { name: 'library', text: '(module (global (export "π") i32 (i32.const 3)))', breakpoints: [] },
      {
        name: 'main',
        text: '(module\n  (import "library" "π" (global $pi i32))\n  (func (export "times") (param $n i32) (result i32)\n    (i32.mul (local.get $n) (global.get $pi))))',
        breakpoints: [4],
      },
    ],
    shown: 1,
    amendment: null,
    unchecked: false,
    call: { name: 'times', args: ['14'] },
    step: 4,
    panel: 'run',
    rule: 'Limits_sub/max',
  } as const,
};
