import { describe, expect, it } from 'vitest';
import { readCsv } from './csv.js';

const read = (text: string) => readCsv(text, 'hall.csv').speakers;
const near = (value: number) => expect.closeTo(value, 3);

describe('a table', () => {
  it.each([
    ['commas', 'azimuth,elevation,distance,channel\n30,0,2.5,1\n-22.5,10,3,4\n'],
    [
      'semicolons and decimal commas',
      'Azimuth;Elevation;Distance;Channel\n30;0;2,5;1\n-22,5;10;3;4',
    ],
    ['quoted decimal commas', 'az, el, r, ch\n30, 0, "2,5", 1\n"-22,5", 10, 3, 4'],
    ['tabs and another order', 'Output\tRadius\tAzim\tElev\n1\t2.5\t30\t\n4\t3\t-22.5\t10'],
    [
      'spaces under a comment',
      'The hall as we measured its azimuth in May\n# az el dist ch\n 30   0 2.5 1\n-22.5 10 3   4',
    ],
    ['a separator hint', 'sep=;\naz;el;r;ch\n30;0;2.5;1\n-22.5;10;3;4'],
    [
      'a title, margins, blank rows and notes',
      ',Hall by azimuth,,,\n,,,,\n,az,el,r,ch\n,30,0,2.5,1\n,,,,\n,Upper ring,,,\n,-22.5,10,3,4\n# old\n,Measured in May,,,',
    ],
    ['a row of units', 'az,el,r,ch\n°,(deg),mm,\n30,0,2500,1\n-22.5,10,3000,4'],
    ['a repeated header', 'az,el,r,ch\n30,0,2.5,1\naz,el,r,ch\n-22.5,10,3,4'],
    [
      'units in titles',
      'Azimuth [°],Élévation (deg),distance_cm,Channel no.\n30,0,250,1\n-22.5,10,300,4',
    ],
    ['units in cells', 'az,el,Distance in m,ch\n+30°,0°,2500 mm,1.0\n−22.5 °,10,3 m,4'],
    ['a clockwise azimuth', 'Azimuth (clockwise),el,r,ch\n-30,0,2.5,1\n22.5,10,3,4'],
    ['speaker numbers for channels', 'Speaker,az,el,r\n1,30,0,2.5\n4,-22.5,10,3'],
    ['columns of notes', 'az,el,r,ch,Type,Delay tower\n30,0,2.5,1,X8,"a,\nb"\n-22.5,10,3,4,X12,no'],
  ])('is read with %s', (_, text) => {
    expect(read(text)).toMatchObject([
      { azimuth: 30, distance: 2.5, channel: 1, role: 'speaker' },
      { azimuth: -22.5, elevation: 10, distance: 3, channel: 4 },
    ]);
  });

  it('takes x right, y front and z up', () => {
    expect(read('X (ft),Y (ft),Z (ft)\n-10,0,10\n0,10,')).toMatchObject([
      { azimuth: 90, elevation: 45, distance: near(3.048 * Math.SQRT2) },
      { azimuth: 0, elevation: 0, distance: near(3.048) },
    ]);
  });

  it('keeps names, roles and settings', () => {
    const text =
      'name,az,role,trim (dB),delay,highpass\nL,30,,-3,1.5,80\nSub,,LFE,,,\nV,0,imaginary,,,';
    expect(read(text)).toMatchObject([
      { name: 'L', trim: -3, delay: 1.5, highpass: 80, origin: { line: 2 } },
      { name: 'Sub', role: 'subwoofer' },
      { role: 'imaginary' },
    ]);
  });

  it.each([
    ['30,0,1\n-30,0,1', 1, /no row says what the columns are/],
    ['az,el\n30,0\n22,5,10', 3, /3 cells, and the header has 2/],
    ['name,az\nL,30\nC,\nR,-30', 3, /speaker 2 \("C"\) has no position/],
    ['name,az\nL,30\nC,', 3, /speaker 2 \("C"\) has no position/],
    ['x,y\n1,2\n3,', 3, /speaker 2 has no position/],
    ['az,el\n\n30,high', 3, /elevation of speaker 1 cannot be "high"/],
    ['az,el\n30,0\n#REF!,0', 3, /azimuth of speaker 2 cannot be "#REF!"/],
    ['az,el\n30,0\nleft,', 3, /azimuth of speaker 2 cannot be "left"/],
    ['az,r\n30,3 yards', 2, /distance of speaker 1 cannot be "3 yards"/],
    ['az;r (mm)\n30;2.500', 2, /fraction or thousands/],
    ['az,elevaton\n30,10', 1, /cannot tell what the column "elevaton" holds/],
    ['az,angle\n30,10', 1, /both give the azimuth/],
    ['az,height\n30,2', 1, /does not go with an azimuth/],
    ['az,role\n30,top', 2, /cannot have the role "top"/],
    ['az,name\n30,"L\n-30,R', 2, /not closed/],
  ])('refuses %j', (text, line, message) => {
    expect(() => read(text)).toThrow(
      expect.objectContaining({
        message: expect.stringMatching(message),
        origin: expect.objectContaining({ line }),
      }),
    );
  });
});
